import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';

/** Text in a file's own encoding, and the way back. Latin-1 maps every byte to itself, so nothing is lost on the way. */
function open(bytes: Buffer = Buffer.alloc(0), narrow: BufferEncoding = 'latin1') {
  const mark = bytes.length % 2 === 0 ? getBOMEncoding(bytes) : null;
  const isWide = mark === 'utf-16le' || mark === 'utf-16be';
  const encoding = isWide ? 'utf16le' : narrow;
  const ordered = (buffer: Buffer): Buffer => (mark === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer);
  const encode = (text: string): Buffer => ordered(Buffer.from(text, encoding));
  return { text: ordered(bytes).toString(encoding), isWide, encode };
}

/** The text that `editBytes` would edit. Unlike `decodeText`, it takes any bytes. */
export function textIn(bytes: Buffer | undefined, narrow?: BufferEncoding): string {
  return open(bytes, narrow).text;
}

/** Edits text in a file's own encoding and line ends. The rest survives untouched. */
export function editBytes(
  bytes: Buffer | undefined,
  edit: (text: string, adapt: (addition: string) => string) => string,
): Buffer {
  const { text, isWide, encode } = open(bytes);
  const adapt = (addition: string): string => {
    const ended = text.includes('\r\n') ? addition.replaceAll('\n', '\r\n') : addition;
    return isWide ? ended : Buffer.from(ended).toString('latin1');
  };
  return encode(edit(text, adapt));
}
