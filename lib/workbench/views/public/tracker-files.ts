import { ZERO } from '../../../engine/decimal';
import { returnParts } from '../../../engine/overlay/return-parts';
import { isBasket } from '../../../engine/rulebook/kind';
import type { OutTable } from '../../../files/table-out';
import { ENGLISH } from '../../../wording/announcements/english';
import { demoNote } from '../../base/workspace';
import { replayDay } from '../../record/indices/replay';
import {
  closeOf,
  comingActions,
  COMPOSITION_KINDS,
  viewComposition,
  type Close,
  type CompositionKind,
  type DayRequest,
} from './compositions';
import { levelHistory } from './indices';

export const TRACKER_FILES = [...COMPOSITION_KINDS, 'actions', 'levels'] as const;
export type TrackerFile = (typeof TRACKER_FILES)[number];

type Line = Record<string, string | undefined>;

const NUMBERS =
  'shares price fx_rate weight divisor level held return_part previous_level amount first_published tax'.split(' ');
const DATES = ['date', 'effective_date', 'ex_date'];

const yesNo = (value: unknown): string => (value ? 'yes' : 'no');

const COMPOSITION = 'effective_date final id ticker isin name currency shares price fx_rate weight divisor level';

async function compositionLines(request: DayRequest, kind: CompositionKind): Promise<[string, Line[]]> {
  const { effectiveDay, final, divisor, level, components } = await viewComposition({ ...request, kind });
  return [
    COMPOSITION,
    components.map(({ rate, warning, ...line }) => ({
      ...line,
      note: warning,
      fx_rate: rate,
      effective_date: effectiveDay,
      final: yesNo(final),
      divisor,
      level,
    })),
  ];
}

/** An overlay has no components, so its closing file holds the parts of the day's return. */
async function overlayLines({ index, variant, day, level, madeWith }: Close): Promise<[string, Line[]]> {
  const { previous, result, state, calculator } = await replayDay(index, variant, day, madeWith);
  const parts = previous
    ? returnParts(calculator.rulebook, previous, result)
    : [{ name: 'Start', held: undefined, part: ZERO }];
  const previous_level = (previous ?? state).level.toFixed();
  return [
    'name held return_part previous_level level',
    parts.map(({ name, held, part }) => ({
      name,
      held: held?.toFixed(),
      return_part: part.toFixed(),
      previous_level,
      level,
    })),
  ];
}

async function linesOf(
  file: TrackerFile,
  request: DayRequest,
  close: Close,
): Promise<[columns: string, lines: Line[]]> {
  if (file === 'levels') {
    const { levels } = await levelHistory({ ...request, to: close.day });
    return [
      'level back_tested restated first_published',
      levels.map(({ day, level, backTested, restated }) => ({
        date: day,
        level,
        back_tested: yesNo(backTested),
        restated: yesNo(restated),
        first_published: restated,
      })),
    ];
  }
  if (file === 'actions') {
    const lines = (await comingActions(close)).map((each) => ({
      ...each.action,
      name: each.name,
      currency: each.action.currency ?? ((each.action.type === 'spin_off' && each.other?.currency) || each.currency),
      terms: ENGLISH.terms(each),
    }));
    return ['ex_date id name type amount currency ratio price other_id terms note tax', lines];
  }
  return file === 'closing' && !isBasket(close.index.rulebook) ? overlayLines(close) : compositionLines(request, file);
}

/** A file for those who track an index. Each row stands alone: it names its close, index and variant. */
export async function trackerTable({ file, ...given }: DayRequest & { file: TrackerFile }): Promise<OutTable> {
  const close = await closeOf(given);
  const { index, variant, day } = close;
  const [columns, lines] = await linesOf(file, { ...given, day }, close);
  const { guideline } = index.rulebook;
  const note = [await demoNote(), guideline && `Not official: we are not affiliated with ${guideline.owner}.`]
    .filter(Boolean)
    .join(' ');
  // A column that was added later stands after the note, so that none has moved.
  const header = [...new Set(['date', 'index', 'variant', ...columns.split(' '), 'note'])];
  const rows = lines.map((line) => {
    const whole: Line = { date: day, index: index.id, variant, ...line };
    const backTested = (whole.date ?? '') < index.liveDate && file !== 'levels';
    whole.note = [line.note, note, backTested && 'Back-tested.'].filter(Boolean).join(' ');
    return header.map((name) => whole[name]);
  });
  return { name: `${index.id}-${variant}-${file}-${day}`, header, rows, numbers: NUMBERS, dates: DATES };
}
