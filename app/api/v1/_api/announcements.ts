import * as z from 'zod';
import { endpoint } from '@/app/api/v1/_api/endpoint';
import { disclaimerText, indexId, isoDate, pageOf, pageSchema, paging } from '@/app/api/v1/_api/schemas';
import { ANNOUNCEMENT_KINDS } from '@/lib/wording/announcements/facts';
import { layOut } from '@/lib/wording/announcements/layout';
import { LANGUAGES, type Language } from '@/lib/wording/language';
import { announcementPdfPath, publicAnnouncementPath } from '@/lib/wording/paths';
import { addressOf } from '@/lib/workbench/base/mail';
import {
  listPublications,
  viewPublication,
  type PublishedAnnouncement,
} from '@/lib/workbench/views/public/publications';

const lang = z.enum(LANGUAGES).default('en');

const summary = z.object({
  slug: z.string(),
  kind: z.enum(ANNOUNCEMENT_KINDS),
  index: indexId.optional(),
  title: z.string(),
  text: z.string(),
  statement: z.string().describe('What was decided. Unlike the text, nobody has edited it'),
  effectiveDate: isoDate,
  publishedAt: z.iso.datetime(),
  supersedes: z.string().optional(),
  supersededBy: z.string().optional(),
  revokedBy: z.string().optional(),
  changedBy: z.string().optional().describe('A later announcement that changes its terms or its day'),
  url: z.string(),
  pdf: z.string(),
  chain: z.object({ number: z.int(), head: z.string() }).describe('The head of the audit chain at publication'),
  disclaimer: disclaimerText,
});

const whole = summary.extend({
  tables: z.array(
    z.object({
      title: z.string(),
      columns: z.array(z.object({ key: z.string(), header: z.string() })),
      rows: z.array(z.record(z.string(), z.string().optional())).describe('Dates are ISO, and weights are parts of 1'),
    }),
  ),
});

const announcementOut = (
  { facts, texts, at, ...publication }: PublishedAnnouncement,
  language: Language,
): z.input<typeof whole> => ({
  ...publication,
  ...layOut(facts, language),
  kind: facts.kind,
  index: publication.indexId,
  text: texts[language],
  effectiveDate: facts.effectiveDay,
  publishedAt: at,
  supersedes: facts.erratumOf,
  url: addressOf(publicAnnouncementPath(publication.slug, language)),
  pdf: addressOf(announcementPdfPath(publication.slug, language)),
});

export const ANNOUNCEMENT_ENDPOINTS = [
  endpoint({
    method: 'GET',
    path: '/announcements',
    name: 'listAnnouncements',
    summary: 'Published announcements, newest first',
    input: z.strictObject({
      index: indexId.optional(),
      kind: z.enum(ANNOUNCEMENT_KINDS).optional(),
      q: z.string().max(200).optional().describe('Words that must all be in it'),
      from: isoDate.optional().describe('The earliest effective date'),
      to: isoDate.optional().describe('The latest effective date'),
      lang,
      ...paging(50, 200),
      cursor: z.coerce
        .number()
        .int()
        .min(1)
        .max(2 ** 31 - 1)
        .optional(),
    }),
    output: pageSchema(summary),
    async answer(call) {
      const { index, q, cursor, limit, ...filter } = call.input;
      const found = await listPublications(
        { ...filter, indexId: index, search: q, before: cursor, limit: limit + 1 },
        call.reader,
      );
      return {
        json: pageOf(
          call,
          found.map((each) => announcementOut(each, filter.lang)),
          ({ chain }) => String(chain.number),
        ),
      };
    },
  }),
  endpoint({
    method: 'GET',
    path: '/announcements/{slug}',
    name: 'getAnnouncement',
    summary: 'One announcement, with its tables',
    input: z.strictObject({ slug: z.string().max(200), lang }),
    output: whole,
    answer: async ({ reader, input }) => ({
      json: announcementOut(await viewPublication({ reader, slug: input.slug }), input.lang),
    }),
  }),
];
