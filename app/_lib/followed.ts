import { viewFollowed, type Followed } from '@/lib/workbench/views/proposals/view-proposal';
import { previewOrRefusal } from './entries';
import { asPerson, first, type Query } from './guarded';

/** The proposal that a form amends, where its address names one that can still be. */
export async function followedIn(query: Awaited<Query>): Promise<Followed | undefined> {
  const proposalId = first(query.follows);
  return proposalId
    ? (await asPerson((actor) => previewOrRefusal(viewFollowed({ actor, proposalId })))).preview
    : undefined;
}
