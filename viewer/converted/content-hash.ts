/** The browser hashes only what is whole in memory, so a file is hashed in pieces, and then their hashes are. */
const PIECE_BYTES = 1 << 23;

const sha256 = (bytes: BufferSource): Promise<ArrayBuffer> => crypto.subtle.digest("SHA-256", bytes);

/** @param onPiece Gets each piece as it is read. */
export async function hashOf(content: Blob, onPiece?: (piece: ArrayBuffer) => void): Promise<string> {
  const hashes: ArrayBuffer[] = [];
  for (let at = 0; at < content.size; at += PIECE_BYTES) {
    const piece = await content.slice(at, at + PIECE_BYTES).arrayBuffer();
    hashes.push(await sha256(piece));
    onPiece?.(piece);
  }
  const hash = new Uint8Array(await sha256(await new Blob(hashes).arrayBuffer()));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
