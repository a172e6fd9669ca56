/** The text of a file: UTF-8, UTF-16 with or without a byte-order mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return createDecoder(bytes)(bytes, true);
}

/** Decodes a file piece by piece, in the encoding that its first bytes show. */
export function createDecoder(start: Uint8Array): (piece: Uint8Array, isLast: boolean) => string {
  const utf16 = utf16Order(start);
  let decoder = new TextDecoder(utf16 ?? "utf-8", { fatal: !utf16 });
  return (piece, isLast) => {
    try {
      return decoder.decode(piece, { stream: !isLast });
    } catch {
      decoder = new TextDecoder("windows-1252");
      const hasMark = piece[0] === 0xef && piece[1] === 0xbb && piece[2] === 0xbf;
      // Without `stream`, some versions of Node decode Latin-1 instead.
      return decoder.decode(hasMark ? piece.subarray(3) : piece, { stream: true });
    }
  };
}

/** Without a mark, UTF-16 shows in its ASCII characters, every second byte of which is zero. */
function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 8) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** A piece of the user's text for a message: in quotes, short, and with invisible characters made visible. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 39)}…` : text;
  return `“${short.replaceAll("\t", " ").replace(/\p{C}/gu, "\ufffd")}”`;
}
