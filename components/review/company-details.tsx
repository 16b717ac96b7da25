import { Check, X } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { isMeasured, screenedBy } from '@/lib/engine/rulebook/measures-used';
import type { Factor } from '@/lib/engine/rulebook/selection-schema';
import { capitalised, countryName, formatNumber, formatPercent, type Figure } from '@/lib/wording/format';
import { PIOTROSKI_NAMES, ratioName, STAGE_NAMES } from '@/lib/wording/labels';
import { formatValue, inCurrency } from '@/lib/wording/measures';
import { securityPath } from '@/lib/wording/paths';
import { screenName, screenRule } from '@/lib/wording/screens';
import type { CompanyView } from '@/lib/workbench/views/reviews/view-company';
import { TimeChart } from '../charts/time-chart';
import { Facts, type Stat } from '../ui/figures';
import { Notice } from '../ui/notice';
import { checkText } from './pool-columns';

function Verdict({ passed, children }: { passed: boolean; children?: ReactNode }): ReactNode {
  const Icon = passed ? Check : X;
  return (
    <span className="inline-flex items-center gap-1.5">
      {children}
      <Icon
        role="img"
        aria-label={passed ? 'Passes' : 'Fails'}
        className={passed ? 'size-4 text-good' : 'size-4 text-bad'}
      />
    </span>
  );
}

function Part({ title, facts }: { title: string; facts: readonly Stat[] }): ReactNode {
  return (
    facts.length > 0 && (
      <section>
        <h3 className="mb-2 text-xs font-semibold tracking-wide text-muted uppercase">{title}</h3>
        <Facts facts={facts} />
      </section>
    )
  );
}

const percent = (value: Figure | undefined): string => (value === undefined ? 'unknown' : formatPercent(value, 1));

function factorFacts(
  rule: Factor,
  { value, piotroski, merton }: NonNullable<CompanyView['company']['factors']>[string],
): Stat[] {
  return [
    ...(rule.sectorRelativeValue?.ratios ?? []).map((ratio, i) => {
      const cell = value?.ratios[i];
      return {
        label: ratioName(ratio),
        value: percent(cell?.ratio),
        note:
          cell?.number && `The sector's median is ${percent(cell.sectorMedian)}; number ${cell.number} from the lowest`,
      };
    }),
    ...(piotroski?.tests ?? []).map(({ test, value, against, passed }) => {
      const shown = (figure: string | undefined): string =>
        figure && /liquidity|turnover/.test(test) ? formatNumber(figure, 2) : percent(figure);
      return {
        label: PIOTROSKI_NAMES[test],
        value: (
          <Verdict passed={passed}>
            {shown(value)} against {shown(against)}
          </Verdict>
        ),
      };
    }),
    ...(piotroski ? [{ label: 'Piotroski score', value: `${piotroski.score} of ${piotroski.tests.length}` }] : []),
    ...(merton
      ? [
          {
            label: 'Distance to default',
            value: formatNumber(merton.distance, 2),
            note: `From an equity volatility of ${percent(merton.equityVolatility)} and a default point of ${formatNumber(merton.defaultPoint, 0)}`,
          },
          { label: 'Merton score', value: merton.score, note: `Place ${merton.place} of ${merton.of}` },
        ]
      : []),
  ];
}

/** One company in a review: its chart, every test that it met or failed, and where its figures came from. */
export function CompanyDetails({
  view: { rulebook, company, description, why, closes, figures },
}: {
  view: CompanyView;
}): ReactNode {
  const { screens = [], rank, volatility } = rulebook.kind === 'basket' ? rulebook.selection : {};
  const checks = company.checks.map((check, i): Stat => {
    const screen = screens[i];
    const value = isMeasured(screen)
      ? check.amount && inCurrency(screenedBy(screen), rulebook.currency, formatValue(screenedBy(screen), check.amount))
      : checkText(screen, check);
    return {
      label: screenName(screen),
      value: <Verdict passed={check.passed}>{value}</Verdict>,
      note: capitalised(screenRule(screen, rulebook.currency)),
    };
  });
  const volatilities = (company.volatility ?? []).map(({ window, volatility: value, decile, rank, passed }) => ({
    label: `${window}-day volatility`,
    value: <Verdict passed={passed}>{percent(value)}</Verdict>,
    note: `Rank ${rank} from the calmest, in decile ${decile}; at least ${volatility?.minDecile} is needed`,
  }));

  return (
    <>
      <p className="text-muted">
        {[company.id, company.exchange, countryName(company.country), company.sector].filter(Boolean).join(' · ')} ·{' '}
        <Link className="link" href={securityPath(company.id)} prefetch={false}>
          Its page
        </Link>
      </p>
      <Notice tone={company.stage === 'selected' ? 'good' : 'neutral'} title={STAGE_NAMES[company.stage]}>
        {why}
      </Notice>
      {closes.length > 1 && (
        <TimeChart
          label={`Closes of ${company.name}`}
          series={[`Close as traded, ${company.currency}`]}
          points={closes.map(({ day, close }) => [day, Number(close)])}
          height={170}
        />
      )}
      <Part title="Screens" facts={[...checks, ...volatilities]} />
      {rank?.by === 'factors' &&
        Object.entries(company.factors ?? {}).map(([name, standing]) => (
          <Part
            key={name}
            title={`${name}: ${standing.place ? `place ${standing.place} of ${standing.of}` : 'no place'}`}
            facts={factorFacts(rank.factors[name], standing)}
          />
        ))}
      <Part
        title="Figures and their sources"
        facts={figures.map(({ name, value, source }) => ({ label: name, value, note: source }))}
      />
      {description && <p className="border-t pt-4 text-muted">{description}</p>}
    </>
  );
}
