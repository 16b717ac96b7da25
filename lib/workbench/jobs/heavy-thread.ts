// The entry of the threads for heavy work. Each has its own connections, and loads the market if it needs it.
import { doHeavy } from '../base/heavy';
import { wordsOf } from '../decisions/relevance/documents';
import { scoreDocuments } from '../decisions/relevance/evidence';
import { importWithKey } from '../running/imports/import-market';
import { workOnUpload } from '../running/imports/work-on-upload';
import { exportPack } from '../views/evidence/export-pack';
import { backTestFile } from '../views/indices/back-test-report';
import { contributionsOver } from '../views/indices/view-contribution';
import { proposalMinutes } from '../views/proposals/minutes';
import { drawAnnouncement } from '../views/public/papers';
import { committeePack } from '../views/reviews/committee-pack';
import { minutes } from '../views/reviews/papers';
import { reviewWorkbook } from '../views/reviews/workbook';

const HEAVY = [
  backTestFile,
  committeePack,
  contributionsOver,
  drawAnnouncement,
  exportPack,
  importWithKey,
  minutes,
  proposalMinutes,
  reviewWorkbook,
  scoreDocuments,
  wordsOf,
  workOnUpload,
];

export default (message: Uint8Array): Promise<Buffer> => doHeavy(HEAVY, message);
