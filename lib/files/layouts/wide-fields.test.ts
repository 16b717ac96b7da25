import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readAs } from '../../testing/reading';
import { fileOfRows } from '../tables/templates';

const fieldsOf = (text, mapping) => readAs(text, mapping, { name: 'fields.csv' });

test('a column for each field reads as the long table does, and an empty cell gives no row', async () => {
  const rows = ['2021-03-01 A esg 61.5', '2021-03-01 A controversy none', '2021-03-01 B controversy severe'];
  expect(
    (await fieldsOf('date,id,name,esg,controversy\n2021-03-01,A,Alpha,61.5,none\n2021-03-01,B,Beta,,severe')).fields,
  ).toEqual(rows);
  expect(
    (await readAs(`date,id,field,value\n${rows.map((row) => row.replaceAll(' ', ',')).join('\n')}`)).fields,
  ).toEqual(rows);
  expect((await fieldsOf('Datum;Ticker;esg\n13.03.2021;A;61,5')).fields).toEqual(['2021-03-13 A esg 61.5']);
});

test('a code keeps its noughts, a name stays a name, and a percentage is a fraction', async () => {
  const { fields, notes } = await fieldsOf('date,id,a,b,c,d,e\n2021-03-01,A,010,64.10,3M,NA,35%');
  expect(fields.map((row) => row.split(' ')[3])).toEqual(['010', '64.10', '3M', 'NA', '0.35']);
  expect(notes).toContain('Percentages are stored as fractions');
});

test('a file with no date asks for it, and a number that could be two is not guessed', async () => {
  expect((await fieldsOf('id,esg\nA,61')).asks).toBe('date');
  expect((await fieldsOf('id,esg\nA,61', { table: 'fields', date: '2021-03-01' })).fields).toEqual([
    '2021-03-01 A esg 61',
  ]);
  expect((await fieldsOf('date;id;sales\n2021-03-01;A;1,234')).asks).toBe('decimalMark');
});

test('what is stored reads back from an evidence pack as it was', async () => {
  const value = fc.stringMatching(/^[\w%=+.,-]([\w %.,"-]{0,6}[\w%])?$/);
  await fc.assert(
    fc.asyncProperty(value, async (text) => {
      const { bytes } = fileOfRows('fields', [{ date: '2021-03-01', id: 'A', field: 'f', value: text }]);
      expect((await fieldsOf(bytes, { decimalMark: '.', origin: 'stored' })).fields).toEqual([
        `2021-03-01 A f ${text}`,
      ]);
    }),
    { seed: 20 },
  );
});
