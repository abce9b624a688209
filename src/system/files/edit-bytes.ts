/** Edits text in a file's own encoding and line ends. Latin-1 maps every byte to itself, so the rest survives untouched. */
export function editBytes(
  bytes: Buffer | undefined,
  edit: (text: string, adapt: (addition: string) => string) => string,
): Buffer {
  const original = bytes ?? Buffer.alloc(0);
  const order = original.length % 2 === 0 ? original.subarray(0, 2).toString('hex') : '';
  const isWide = order === 'fffe' || order === 'feff';
  const ordered = (buffer: Buffer): Buffer => (order === 'feff' ? Buffer.from(buffer).swap16() : buffer);
  const text = ordered(original).toString(isWide ? 'utf16le' : 'latin1');
  const adapt = (addition: string): string => {
    const ended = text.includes('\r\n') ? addition.replaceAll('\n', '\r\n') : addition;
    return isWide ? ended : Buffer.from(ended).toString('latin1');
  };
  return ordered(Buffer.from(edit(text, adapt), isWide ? 'utf16le' : 'latin1'));
}
