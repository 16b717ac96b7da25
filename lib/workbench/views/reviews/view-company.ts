import { addMonths, dayFromNumber, dayNumber, type Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import { valueAt } from '../../../engine/market/scaled-column';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { knownReports } from '../../../engine/selection/reports';
import { whyInOrOut } from '../../../wording/candidate';
import { formatDay, formatNumber, formatPercent } from '../../../wording/format';
import type { Actor } from '../../base/access';
import { notFound } from '../../base/errors';
import { shownInputs } from '../../decisions/review/review-inputs';
import { loadMarket } from '../../record/market/load-market';
import { Sources } from '../../record/market/row-sources';
import { latestSubmission } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { findSubject, type ReviewRef } from '../../record/reviews/stored-review';
import type { Company } from '../../record/reviews/work-out';

export interface CompanyView {
  rulebook: BasketRulebook;
  company: Company;
  description?: string;
  why: string;
  /** As traded, over the year up to the selection day. */
  closes: { day: Day; close: string }[];
  figures: { name: string; value: string; source?: string }[];
}

export async function viewCompany({
  actor,
  securityId: id,
  ...ref
}: ReviewRef & { actor: Actor; securityId: string }): Promise<CompanyView> {
  const subject = await findSubject(actor, ref);
  const {
    index: { rulebook },
    context: { selectionDay },
    review,
  } = subject;
  const company = (await shownInputs(subject)).companies.find((each) => each.id === id);
  if (!company) throw notFound('There is no such company in this review.');
  const { market, version: latest } = await loadMarket();
  const frozen = review && isBinding(review.state) ? await latestSubmission(review.proposal.id) : undefined;
  const sources = await Sources.at(frozen?.marketVersion ?? latest);
  const listing = market.listing(id);

  const figures: CompanyView['figures'] = [];
  if (company.figures) {
    const { price, priceDay, shares, sharesDay, freeFloat, rate, marketCap } = company.figures;
    const sharesSource = (await sources.ofRow('shares', [sharesDay, id]))?.text;
    figures.push(
      {
        name: `Price, from the close of ${formatDay(priceDay)}`,
        value: `${company.currency} ${formatNumber(price)}`,
        source: (await sources.ofClose(id, priceDay))?.text,
      },
      {
        name: `Share count, from ${formatDay(sharesDay)} and the actions since`,
        value: formatNumber(shares, 0),
        source: sharesSource,
      },
      { name: 'Free float', value: formatPercent(freeFloat), source: sharesSource },
    );
    if (company.currency !== rulebook.currency) {
      figures.push({
        name: `${rulebook.currency} for one ${company.currency}`,
        value: formatNumber(rate, 8),
        source: 'The latest rates in the fx table',
      });
    }
    figures.push({
      name: 'Market cap',
      value: `${rulebook.currency} ${formatNumber(dec(marketCap).floor())}`,
      source: 'Share count × price × exchange rate',
    });
  }
  const report = company.factors && knownReports(listing, selectionDay).at(0);
  if (report) {
    const source = (await sources.ofRow('fundamentals', [id, report.period_end, report.published]))?.text;
    figures.push({
      name: `Report, published ${formatDay(report.published)}`,
      value: `Year to ${formatDay(report.period_end)}`,
      source,
    });
  }

  const [first, last] = [addMonths(selectionDay, -12), selectionDay].map(
    (day) => listing.closeIndex(dayNumber(day)) + 1,
  );
  const closes = Array.from(listing.prices.days.slice(first, last), (day, i) => ({
    day: dayFromNumber(day),
    close: valueAt(listing.prices.closes, first + i).toFixed(),
  }));
  return {
    rulebook,
    company,
    description: listing.security.description,
    why: whyInOrOut(rulebook, company),
    closes,
    figures,
  };
}
