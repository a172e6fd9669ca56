// The interpreter's errors, in plain words.

/** What is wrong, as the end of a sentence, and its line if the error knows it better than the runtime does. */
export function plainly(error: unknown): { words: string; line?: number } {
  const { name, message, line } = error as Error & { line?: number | null };
  return { words: message, line: name === "SyntaxError" ? (line ?? undefined) : undefined };
}
