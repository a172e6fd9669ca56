/** Spellings that count as one: factorise and factorize, neighbour and neighbor, levelling and leveling. */
const SPELLINGS: readonly [RegExp, string][] = [
  [/z/g, "s"],
  [/ou/g, "o"],
  [/l+|ł/g, "l"],
  [/ß/g, "ss"],
  [/cent(re|er)/g, "centr"],
  [/grey/g, "gray"],
];

/** Words that people add to a name, and that an entry need not have. */
const FILLER = /^(the|of|s|methods?|algorithms?)$/;
const NO_LETTER = /[^\p{L}\p{N}]+/gu;

function folded(text: string): string {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return SPELLINGS.reduce((spelt, [from, to]) => spelt.replace(from, to), plain);
}

/** The words that must be found, without the s of a plural. */
function wordsOf(query: string): string[] {
  const words = folded(query).split(NO_LETTER).filter(Boolean);
  const telling = words.filter((word) => !FILLER.test(word));
  return (telling.length > 0 ? telling : words).map((word) => word.replace(/(?<=.{5})s$/, ""));
}

/** For names and short lines: each word of the query is somewhere in the text. "ILU0" finds "ILU(0)". */
export function matches(text: string, query: string): boolean {
  const joined = folded(text).replace(/[^\p{L}\p{N} ]/gu, "");
  return wordsOf(query).every((word) => joined.includes(word));
}

/** For prose, where a few letters are inside many words: each word of the query begins one of the text. */
export function mentions(text: string, query: string): boolean {
  const spaced = ` ${folded(text).replace(NO_LETTER, " ")}`;
  return wordsOf(query).every((word) => spaced.includes(` ${word}`));
}
