import { dec } from '../../../engine/decimal';
import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { crossReferences } from '../../../wording/announcements/cross-references';
import { layOut, PHRASEBOOKS } from '../../../wording/announcements/layout';
import { countryName, formatChange, formatDay, formatNumber, formatPercent, plural } from '../../../wording/format';
import { RUN_STATUS } from '../../../wording/labels';
import type { Language } from '../../../wording/language';
import { publicAnnouncementPath } from '../../../wording/paths';
import { notOfficial, VARIANT_NAMES } from '../../../wording/rulebook';
import { toDate } from '../../base/db';
import { addressOf } from '../../base/mail';
import { demoNote } from '../../base/workspace';
import { siteOf } from '../../record/announcements/site';
import { viewPublicIndex } from './indices';
import { viewPublication } from './publications';
import type { Reader } from './reader';

export async function announcementPaper({
  language,
  ...ref
}: {
  reader?: Reader;
  slug: string;
  language: Language;
}): Promise<SourceFile> {
  const publication = await viewPublication(ref);
  const { slug, facts, texts, issuer, at, chain } = publication;
  const { title, statement, tables, disclaimer } = layOut(facts, language);
  const book = PHRASEBOOKS[language];
  const site = await siteOf();
  const footer = [site.demo && book.words.demo, disclaimer].filter(Boolean).join(' ');
  const paper = new Paper(title, footer, { language, date: new Date(at) })
    .letterhead(issuer, site.name === issuer ? site.logo : undefined)
    .title(book.publishedOn(at), title);
  for (const { slug: other, words, mark } of crossReferences(publication, language))
    paper.paragraph(`${words}: ${addressOf(publicAnnouncementPath(other, language))}`, {
      strong: !!mark,
      muted: !mark,
    });
  paper.paragraph(texts[language]).paragraph(statement, { strong: true });
  for (const table of tables) paper.sheetTable(table);
  paper.paragraph(
    `\n${addressOf(publicAnnouncementPath(slug, language))}\n${book.chain(chain.number)}:\n${chain.head}`,
    { muted: true },
  );
  return { name: `${slug}-${language}.pdf`, bytes: await paper.finish() };
}

const LARGEST = 10;

export async function factsheet(options: { reader?: Reader; indexId: string; variant?: string }): Promise<SourceFile> {
  const { id, rulebook, variant, levels, performance, liveDate, components, rules, identifiers, state } =
    await viewPublicIndex(options);
  const latest = levels[levels.length - 1];
  const site = await siteOf();
  const footer = [
    await demoNote(),
    notOfficial(rulebook),
    'Past performance says nothing of the future, and this is not investment advice.',
  ]
    .filter(Boolean)
    .join(' ');
  const codes = identifiers
    .filter((each) => each.variant === variant)
    .flatMap(({ isin, ticker }) => [isin && `ISIN ${isin}`, ticker && `Ticker ${ticker}`]);
  const paper = new Paper(`Factsheet: ${rulebook.name}`, footer, { date: toDate(latest.day) })
    .letterhead(site.name, site.logo)
    .title(`Factsheet, ${formatDay(latest.day)}`, rulebook.name)
    .paragraph([rulebook.description, notOfficial(rulebook)].filter(Boolean).join(' '))
    .paragraph(
      [
        `Level ${formatNumber(latest.level, rulebook.decimals.level)}`,
        VARIANT_NAMES[variant],
        rulebook.currency,
        ...codes,
        state && RUN_STATUS[state].label,
      ]
        .filter(Boolean)
        .join(' · '),
      { strong: true },
    )
    .chart(
      levels.map(({ day, level }) => [day, Number(level)]),
      liveDate,
    )
    .paragraph(
      `The shaded part, before the live date of ${formatDay(liveDate)}, is back-tested. So, in part, is each figure marked *.`,
      { muted: true },
    );
  if (performance) {
    const { returns, volatility, drawdown } = performance;
    const measures = [...returns.slice(1), volatility, drawdown];
    paper.table(
      measures.map(({ label }) => ({ header: label, width: 1, align: 'right' })),
      [
        measures.map((measure) =>
          measure.value === undefined
            ? '–'
            : (measure === volatility ? formatPercent : formatChange)(measure.value, 2) +
              (measure.backTested ? ' *' : ''),
        ),
      ],
    );
  }
  if (components.length > 0) {
    const largest = components.toSorted((a, b) => dec(b.weight).cmp(a.weight)).slice(0, LARGEST);
    paper.sheetTable({
      title:
        components.length > LARGEST
          ? `The ${LARGEST} largest of ${plural(components.length, 'component')}`
          : 'Components',
      columns: [
        { key: 'name', header: 'Company' },
        { key: 'ticker', header: 'Ticker' },
        { key: 'country', header: 'Country' },
        { key: 'sector', header: 'Sector' },
        { key: 'weight', header: 'Weight', kind: 'percent' },
      ],
      rows: largest.map(({ name, id, country, sector, weight }) => ({
        name,
        id,
        sector,
        weight,
        country: countryName(country),
      })),
    });
  }
  paper.heading('Methodology');
  for (const { heading, text } of rules) paper.paragraph(`${heading}. ${text}`);
  return { name: `${id}-${variant}-factsheet.pdf`, bytes: await paper.finish() };
}
