import path from 'node:path';
import { PAGE_BREAK } from '../themes/lines';
import { InputError } from './input-error';
import { installedFile } from './package-root';
import type { SourceFile } from './tables/read-table';
import { decodeText } from './text';

export const LARGEST_DOCUMENT_MB = 20;
const MOST_PAGES = 1000;

export const isPdf = (bytes: Buffer): boolean => bytes.subarray(0, 1024).includes('%PDF-');

async function pdfText(bytes: Buffer, refuse: (message: string) => never): Promise<string> {
  const { extractText, getDocumentProxy } = await import('unpdf');
  const unreadable = (): never =>
    refuse('is a PDF that is damaged or locked. Attach a copy that opens without a password');
  // Without the character maps, text in a predefined Asian encoding would be left out in silence.
  const cMapUrl = `${path.dirname(installedFile('pdfjs-dist/package.json'))}/cmaps/`;
  const pdf = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, cMapUrl, cMapPacked: true }).catch(
    unreadable,
  );
  if (pdf.numPages > MOST_PAGES) refuse(`has more than ${MOST_PAGES} pages. Attach the part that matters`);
  const { text } = await extractText(pdf).catch(unreadable);
  return text.map((page) => page.replaceAll('\f', ' ')).join(PAGE_BREAK);
}

/** The words of a text file or a PDF. */
export async function documentText({ name, bytes }: SourceFile): Promise<string> {
  const refuse = (message: string): never => {
    throw new InputError([{ file: name, message }]);
  };
  if (bytes.length > LARGEST_DOCUMENT_MB * 2 ** 20)
    refuse(`is larger than ${LARGEST_DOCUMENT_MB} MB. Attach the part that matters`);
  const pdf = isPdf(bytes);
  const text = pdf ? (await pdfText(bytes, refuse)).replaceAll('\0', '') : decodeText(bytes);
  if (text.includes('\0')) refuse('is neither text nor a PDF. Save it as one of those');
  if (!/\p{L}/u.test(text))
    refuse(pdf ? 'has no text in it: it may be a scan. Run text recognition on it first' : 'has no text in it');
  // A word that a line break split is one word again.
  return text
    .replace(/(\p{Ll})[-\u00ad]\n(?=\p{Ll})/gu, '$1')
    .replaceAll('\u00ad', '')
    .toWellFormed();
}
