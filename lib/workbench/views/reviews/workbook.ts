import { withLimits } from '../../../engine/rulebook/with-limits';
import type { SourceFile } from '../../../files/tables/read-table';
import { weightsWorkbook } from '../../../files/weights-workbook';
import { whyInOrOut } from '../../../wording/candidate';
import { formatDay } from '../../../wording/format';
import { PROPOSAL_STATUS, STAGE_NAMES } from '../../../wording/labels';
import { notOfficial } from '../../../wording/rulebook';
import { screenName } from '../../../wording/screens';
import { textRows } from '../../../wording/sheet';
import type { Actor } from '../../base/access';
import { conflict } from '../../base/errors';
import { heavy } from '../../base/heavy';
import { demoNote } from '../../base/workspace';
import { amendmentsFrom, shownInputs } from '../../decisions/review/review-inputs';
import { hasManyComponents } from '../../record/indices/levels';
import { loadTickers } from '../../record/market/load-market';
import { findSubject, type ReviewRef } from '../../record/reviews/stored-review';
import { headingOf } from './view-review';
import { analyseWeights } from './weights';

async function fillWorkbook({ actor, ...ref }: ReviewRef & { actor: Actor }): Promise<SourceFile> {
  const subject = await findSubject(actor, ref);
  const { title, rulebook, status, selectionDay } = await headingOf(subject);
  const inputs = await shownInputs(subject);
  const analysis = await analyseWeights(subject, inputs);
  if (!analysis) throw conflict(`There are no weights yet. ${inputs.problem}`);
  const ruled = rulebook.kind === 'basket' ? rulebook : undefined;

  const tickerOf = await loadTickers();
  const bytes = await weightsWorkbook({
    title,
    notes: [
      `${PROPOSAL_STATUS[status].label}. Selected on ${formatDay(selectionDay)}; sizes in ${rulebook.currency}. The weights are formulas: change a price or a cap to try it.`,
      ...(analysis.limits
        ? [
            'A cap here is the ceiling that the limits give the company. It does not follow a changed price, so try those in a what-if.',
          ]
        : []),
      ...[notOfficial(rulebook), await demoNote()].filter((note) => note !== undefined),
    ],
    size: !ruled || ruled.weighting.by === 'rank' || ruled.weighting.by === 'measure' ? 'given' : ruled.weighting.by,
    excess: ruled?.weighting.excess ?? 'proportional',
    floor: ruled && withLimits(ruled.weighting, amendmentsFrom(inputs.exceptions).limits).floor,
    limits: analysis.limits && {
      header: analysis.limits.columns.map(({ header }) => header),
      rows: textRows(analysis.limits),
    },
    passes: inputs.weighting?.passes.length ?? 0,
    lines: analysis.lines.flatMap(({ raw, figures, ...line }) =>
      raw ? { ...line, ticker: tickerOf(line.id, selectionDay), ...figures, shares: figures?.shares, raw } : [],
    ),
    pool: {
      header: ['Company', 'Ticker', 'Outcome', ...(ruled?.selection.screens ?? []).map(screenName), 'Rank', 'Why'],
      rows: inputs.companies.map((company) => [
        company.name,
        tickerOf(company.id, selectionDay),
        STAGE_NAMES[company.stage],
        ...(ruled?.selection.screens ?? []).map((_, i) => {
          const check = company.checks.at(i);
          return check && (check.amount === undefined ? (check.passed ? 'Passes' : 'Fails') : Number(check.amount));
        }),
        company.rank,
        whyInOrOut(rulebook, company),
      ]),
    },
  });
  return { name: `${ref.indexId}-${ref.scheduledDay}-review.xlsx`, bytes };
}

export const reviewWorkbook = heavy('workbook', fillWorkbook, hasManyComponents);
