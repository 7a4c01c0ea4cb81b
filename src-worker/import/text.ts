// Bytes to text, whatever the file was saved as.
import { InputError } from '../format/errors.ts';

const startsWith = (bytes: Uint8Array, ...prefix: number[]): boolean => prefix.every((byte, i) => bytes[i] === byte);

export const isWorkbook = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b, 0x03, 0x04);

/** UTF-16 without its mark shows as a zero in every other byte. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 4) return 'utf-16le';
  return zeros(0) > head.length / 4 ? 'utf-16be' : undefined;
}

/** What Windows-1252 has from 0x80 to 0x9f, where it differs from Latin-1. Some runtimes decode the two alike. */
const WINDOWS_EXTRAS = '€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ';

/** `legacy` is set when the bytes are not Unicode, and were read as Windows-1252. */
export function decodeText(bytes: Uint8Array): { text: string; legacy: boolean } {
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0))
    throw new InputError('This is an old .xls or a password-protected workbook: save it as .xlsx or CSV.');
  if (startsWith(bytes, 0x25, 0x50, 0x44, 0x46))
    throw new InputError('This is a PDF: copy the table out of it and paste that.');
  try {
    return { text: new TextDecoder(wideEncoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes), legacy: false };
  } catch {
    const text = new TextDecoder('latin1')
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (letter) => WINDOWS_EXTRAS[letter.charCodeAt(0) - 0x80]);
    return { text, legacy: true };
  }
}
