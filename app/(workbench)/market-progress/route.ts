import { respondWithJson } from '@/app/_lib/respond';
import { marketProgress } from '@/lib/workbench/record/market/load-market';

export const GET = (): Promise<Response> => respondWithJson(async (actor) => marketProgress({ actor }) ?? {});
