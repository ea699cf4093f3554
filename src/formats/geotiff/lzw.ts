// TIFF's LZW (TIFF 6.0, section 13). The library's decoder prints, and can run for ever on a damaged block.

const [CLEAR, END, FIRST_FREE, CODES] = [256, 257, 258, 4096];

/** Up to `size` bytes. A block that is cut off gives fewer. */
export function unpackLzw(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  // Each code stands for a stretch of what has been written already.
  const starts = new Uint32Array(CODES), lengths = new Uint16Array(CODES);
  let free = FIRST_FREE, width = 9, held = 0, bits = 0, read = 0, written = 0, lastLength = 0;
  while (written < size) {
    for (; bits < width && read < packed.length; bits += 8) held = held << 8 | packed[read++];
    if (bits < width) break;
    const code = held >>> (bits -= width) & (1 << width) - 1;
    if (code === END) break;
    if (code === CLEAR) {
      [free, width, lastLength] = [FIRST_FREE, 9, 0];
      continue;
    }
    if (lastLength && free < CODES) {
      starts[free] = written - lastLength;
      lengths[free++] = lastLength + 1;
      if (free + 1 === 1 << width && width < 12) width++;
    }
    if (code >= free) throw new Error("a block of cells is garbled");
    lastLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) bytes[written] = code;
    else for (let i = 0, from = starts[code]; i < lastLength; i++) bytes[written + i] = bytes[from + i];
    written += lastLength;
  }
  return written < size ? bytes.slice(0, written) : bytes;
}
