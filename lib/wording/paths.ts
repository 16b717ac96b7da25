import type { Day } from '../engine/day';
import type { Language } from './language';

// Addresses in the app, for links from tasks, mail and pages.

export const indexPath = (indexId: string): string => `/indices/${indexId}`;

export type ReviewScreen = 'pool' | 'relevance' | 'weights' | 'what-if' | 'decision';

export const reviewPath = (
  indexId: string,
  scheduledDay: Day,
  screen: ReviewScreen | 'company' | 'pack.pdf' | 'minutes.pdf' | 'review.xlsx',
): string => `${indexPath(indexId)}/reviews/${scheduledDay}/${screen}`;

export const announcementPath = (slug: string): string => `/announcements/${slug}`;

export const publicIndexPath = (indexId: string): string => `/public/indices/${indexId}`;
const inLanguage = (language: Language): string => (language === 'en' ? '' : `?lang=${language}`);

export const publicAnnouncementPath = (slug: string, language: Language = 'en'): string =>
  `/public/announcements/${slug}${inLanguage(language)}`;

export const announcementPdfPath = (slug: string, language: Language): string =>
  `/public/announcements/${slug}/announcement.pdf${inLanguage(language)}`;

export const FEED_PATH = '/announcements/feed.xml';
export const CALENDAR_PATH = '/public/reviews.ics';

export const proposalPath = (proposalId: string): string => `/proposals/${proposalId}`;

export const dayPath = (indexId: string, day: Day): string => `${indexPath(indexId)}/days/${day}`;

export const amendActionPath = (key: string): string => `/actions/new?amends=${encodeURIComponent(key)}`;

export const securityPath = (id: string): string => `/data/security?id=${encodeURIComponent(id)}`;

export const templatePath = (table: string, format = 'csv'): string => `/data/template?table=${table}&format=${format}`;

export const rulesPath = (indexId: string): string => `${indexPath(indexId)}/rules`;

/** The rulebook editor: for an index's next version, or for a new index. */
export const editorPath = (indexId?: string): string => (indexId ? `${rulesPath(indexId)}/edit` : '/indices/new/write');

export const backTestPath = (id: string): string => `/indices/new/back-tests/${id}`;

export const evidencePath = (indexId: string): string => `${indexPath(indexId)}/evidence.zip`;

/** A form, filled in with what was typed for an earlier proposal. */
export const followingPath = (form: string, proposalId: string | undefined): string =>
  proposalId
    ? form.replace(/#|$/, (end) => `${form.includes('?') ? '&' : '?'}follows=${encodeURIComponent(proposalId)}${end}`)
    : form;

export const eventFormPath = (indexId: string): string => `${indexPath(indexId)}/propose`;

export const minutesPath = (proposalId: string): string => `${proposalPath(proposalId)}/minutes.pdf`;

/** The editor, with the corrections of the index's built-in rulebook made. */
export const shippedUpdatePath = (indexId: string): string => `${editorPath(indexId)}?shipped=${indexId}`;

/** With those of some parameters that have a value. */
export function withQuery(path: string, values: Record<string, string | undefined>): string {
  const query = String(
    new URLSearchParams(Object.entries(values).flatMap(([name, value]) => (value ? [[name, value]] : []))),
  );
  return query ? `${path}?${query}` : path;
}

export const attachmentPath = (proposalId: string): string => `${proposalPath(proposalId)}/attachment`;

export const DOCUMENTS_PATH = '/announcements/documents';

export const publicDocumentPath = (id: string): string => `/public/documents/${id}`;

/** The actions that are not approved, with the calendar on a day's month. */
export const awaitingActionsPath = (day: Day): string => `/actions?actions.show=unapproved&month=${day}`;

export const themePath = (themeId: string): string => `/themes/${encodeURIComponent(themeId)}`;

export const verdictsPath = (themeId: string): string => `${themePath(themeId)}/verdicts`;
