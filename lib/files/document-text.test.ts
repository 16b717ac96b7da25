import { expect, test } from 'vitest';
import { documentText } from './document-text';

/** One page in a font that is not embedded, whose encoding is only named. A reader finds the objects without their table. */
const pdfIn = (encoding, ordering, hex) => {
  const content = `BT /F 12 Tf 20 50 Td <${hex}> Tj ET`;
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 100] /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> >>',
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
    `<< /Type /Font /Subtype /Type0 /BaseFont /Asian /Encoding /${encoding} /DescendantFonts [6 0 R] >>`,
    `<< /Type /Font /Subtype /CIDFontType0 /BaseFont /Asian /FontDescriptor 7 0 R /CIDSystemInfo << /Registry (Adobe) /Ordering (${ordering}) /Supplement 2 >> >>`,
    '<< /Type /FontDescriptor /FontName /Asian /Flags 4 >>',
  ];
  const body = objects.map((object, i) => `${i + 1} 0 obj\n${object}\nendobj\n`).join('');
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<< /Root 1 0 R >>\n%%EOF`);
};

test.each([
  ['90ms-RKSJ-H', 'Japan1', '93FA967B', '日本'],
  ['UniJIS-UCS2-H', 'Japan1', '67714EAC', '東京'],
  ['GBK-EUC-H', 'GB1', 'D6D0B9FA', '中国'],
  ['KSCms-UHC-H', 'Korea1', 'C7D1B1B9', '한국'],
])('a PDF in the predefined encoding %s is read', async (encoding, ordering, hex, words) =>
  expect(await documentText({ name: 'report.pdf', bytes: pdfIn(encoding, ordering, hex) })).toBe(words),
);
