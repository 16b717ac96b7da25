import type { Day } from '../engine/day';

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
export const publicAnnouncementPath = (slug: string): string => `/public/announcements/${slug}`;

export const proposalPath = (proposalId: string): string => `/proposals/${proposalId}`;

export const dayPath = (indexId: string, day: Day): string => `${indexPath(indexId)}/days/${day}`;
