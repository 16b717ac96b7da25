import { proposalPath } from '../../wording/paths';

/** Where a proposal is found that belongs to no other page. */
export const ownPage = async ({ id }: { id: string }): Promise<string> => proposalPath(id);
