import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";

/** Hashing this much takes less than a frame. */
const PIECE = 2 ** 20;

export async function bytesOf(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** The same as `fingerprintOf`, piece by piece, so that the page stays alive. `onProgress` may throw to stop it. */
export async function fingerprintOfBlob(blob: Blob, onProgress?: (share: number) => void): Promise<string> {
  const hash = sha256.create();
  for (let at = 0; at < blob.size; at += PIECE) {
    if (at > 0) onProgress?.(at / blob.size);
    hash.update(await bytesOf(blob.slice(at, at + PIECE)));
  }
  return bytesToHex(hash.digest());
}
