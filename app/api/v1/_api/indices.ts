import * as z from 'zod';
import { endpoint } from '@/app/api/v1/_api/endpoint';
import {
  decimalText,
  disclaimerText,
  indexId,
  isoDate,
  pageOf,
  pageSchema,
  paging,
  variantName,
  variantParameter,
} from '@/app/api/v1/_api/schemas';
import { byId } from '@/lib/engine/collections';
import { variantsOf } from '@/lib/engine/rulebook/family';
import { TABLE_FORMATS, tableFile } from '@/lib/files/table-out';
import { notOfficial } from '@/lib/wording/rulebook';
import type { StoredIndex } from '@/lib/workbench/record/indices/stored-index';
import { COMPOSITION_KINDS, viewComposition } from '@/lib/workbench/views/public/compositions';
import { levelHistory, publicStateOf } from '@/lib/workbench/views/public/indices';
import { readableIndex, readableIndices } from '@/lib/workbench/views/public/reader';
import { TRACKER_FILES, trackerTable } from '@/lib/workbench/views/public/tracker-files';

const index = z.object({
  id: indexId,
  name: z.string(),
  description: z.string().optional(),
  currency: z.string(),
  variants: z.array(variantName).describe('One in a further currency has it after a hyphen'),
  identifiers: z.array(z.object({ variant: z.string(), isin: z.string().optional(), ticker: z.string().optional() })),
  startDate: isoDate,
  liveDate: isoDate.describe('Earlier levels are back-tested'),
  lastDate: isoDate.optional(),
  private: z.boolean(),
  ended: z.boolean(),
  suspended: z.boolean().describe('By an announced market disruption'),
  disclaimer: disclaimerText,
});

const indexOut = async (stored: StoredIndex): Promise<z.input<typeof index>> => ({
  ...stored.rulebook,
  ...stored,
  variants: variantsOf(stored.rulebook),
  startDate: stored.rulebook.start.date,
  lastDate: stored.lastDay,
  ended: stored.run.status === 'ended',
  suspended: (await publicStateOf(stored)) === 'suspended',
  disclaimer: notOfficial(stored.rulebook),
});

const level = z.object({
  date: isoDate,
  level: decimalText,
  backTested: z.boolean(),
  firstPublished: decimalText.optional().describe('Set where the level was restated'),
});

const onDay = {
  id: indexId,
  variant: variantParameter,
  date: isoDate.optional().describe('The close. By default the last; on a holiday, the one before'),
};

const composition = z.object({
  index: indexId,
  variant: variantName,
  date: isoDate,
  effectiveDate: isoDate,
  final: z.boolean().describe('False while later announcements can still change it'),
  level: decimalText,
  divisor: decimalText,
  disclaimer: disclaimerText,
  components: z.array(
    z.object({
      id: z.string(),
      ticker: z.string(),
      isin: z.string().optional(),
      name: z.string(),
      currency: z.string(),
      shares: decimalText,
      price: decimalText,
      rate: decimalText.describe("From the component's currency to that of the variant"),
      weight: decimalText,
      warning: z.string().optional().describe('Where a pro-forma weight is above its cap'),
    }),
  ),
});

export const INDEX_ENDPOINTS = [
  endpoint({
    method: 'GET',
    path: '/indices',
    name: 'listIndices',
    summary: 'The live indices, by id',
    input: z.strictObject(paging(100, 1000)),
    output: pageSchema(index),
    async answer(call) {
      const rest = (await readableIndices(call.reader)).filter(({ id }) => id > (call.input.cursor ?? '')).sort(byId);
      return {
        json: pageOf(call, await Promise.all(rest.slice(0, call.input.limit + 1).map(indexOut)), ({ id }) => id),
      };
    },
  }),
  endpoint({
    method: 'GET',
    path: '/indices/{id}',
    name: 'getIndex',
    summary: 'One index',
    input: z.strictObject({ id: indexId }),
    output: index,
    answer: async ({ reader, input }) => ({ json: await indexOut(await readableIndex(reader, input.id)) }),
  }),
  endpoint({
    method: 'GET',
    path: '/indices/{id}/levels',
    name: 'listLevels',
    summary: 'Closing levels, oldest first. As CSV: the whole period, as date,level',
    input: z.strictObject({
      id: indexId,
      variant: variantParameter,
      from: isoDate.optional(),
      to: isoDate.optional(),
      format: z.enum(['json', 'csv']).default('json'),
      ...paging(1000, 10_000),
    }),
    output: pageSchema(level).extend({ index: indexId, variant: variantName, disclaimer: disclaimerText }),
    files: ['text/csv'],
    async answer(call) {
      const { id, format, cursor = '' } = call.input;
      const {
        index: { rulebook },
        variant,
        levels,
      } = await levelHistory({ ...call.input, reader: call.reader, indexId: id });
      const disclaimer = notOfficial(rulebook);
      // Its two columns leave only the file's name to say so.
      const name = `${id}-${variant}-levels${disclaimer ? '-not-official' : ''}`;
      if (format === 'csv')
        return {
          file: await tableFile(
            { name, header: ['date', 'level'], rows: levels.map((each) => [each.day, each.level]) },
            format,
          ),
        };
      const rest = levels
        .filter(({ day }) => day > cursor)
        .map(({ day, restated, ...each }) => ({ ...each, date: day, firstPublished: restated }));
      return { json: { index: id, variant, disclaimer, ...pageOf(call, rest, ({ date }) => date) } };
    },
  }),
  endpoint({
    method: 'GET',
    path: '/indices/{id}/compositions/{kind}',
    name: 'getComposition',
    summary: 'The composition at a close, at the next open, or as an announced rebalance will make it',
    input: z.strictObject({ ...onDay, kind: z.enum(COMPOSITION_KINDS) }),
    output: composition,
    async answer({ reader, input: { id, date, ...input } }) {
      const found = await viewComposition({ ...input, reader, indexId: id, day: date });
      return {
        json: {
          ...found,
          index: id,
          date: found.day,
          effectiveDate: found.effectiveDay,
          disclaimer: notOfficial(found.index.rulebook),
        },
      };
    },
  }),
  endpoint({
    method: 'GET',
    path: '/indices/{id}/files',
    name: 'getTrackerFile',
    summary: 'A file for those who track the index',
    input: z.strictObject({ ...onDay, file: z.enum(TRACKER_FILES), format: z.enum(TABLE_FORMATS).default('csv') }),
    files: ['text/csv', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
    answer: async ({ reader, input: { id, date, format, ...input } }) => ({
      file: await tableFile(await trackerTable({ ...input, reader, indexId: id, day: date }), format),
    }),
  }),
];
