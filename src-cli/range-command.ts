// `range`: each trade's price beside the spread of a family of models.
import { writeFileSync } from 'node:fs';
import type { Cell } from '../src-worker/format/delimited.ts';
import { membersInWords, WHAT_IT_IS_NOT } from '../src-worker/range/words.ts';
import { openWorkspace, published } from '../src-worker/reports/publishing.ts';
import { checkHasTrades, type RangeReport, reportRange } from '../src-worker/reports/range.ts';
import { rangeHtml } from '../src-worker/validation/saved-report.ts';
import { MIXING_SOURCE_WORDS } from '../src-worker/workspace/mixing-source.ts';
import { choiceFlag, numberFlag, textFlag, withFile } from './arguments.ts';
import { type Command, oneModel, readWorkspace, recordRows, rowsText, show, TABLED } from './output.ts';
import { runShared } from './threads.ts';

/** Each thread calibrates every member for itself, which pays from about a dozen trades. */
const PRICES_EACH = 10;

const withBook = ({ results, book }: RangeReport): RangeReport['results'] => [...results, { trade: 'Book', ...book }];

const tradeRows = (report: RangeReport): Cell[][] =>
  recordRows(
    withBook(report).map(
      ({ trade, pv, low, high, reserve, before, withHistory, outsidePrice, difference, inRange }) => {
        const narrowed = before?.low !== low || before?.high !== high;
        const extras = { before: narrowed ? before : undefined, withHistory, outsidePrice, difference, inRange };
        const given = Object.entries(extras).filter(([, value]) => value !== undefined);
        return { trade, pv, low, high, reserve, ...Object.fromEntries(given) };
      },
    ),
  );

const memberRows = (report: RangeReport): Cell[][] =>
  recordRows(
    withBook(report).flatMap(({ trade, members }) =>
      members.map(({ name, pv, uncertainty, kept, leftOut, exoticMissBp, contradicted }) => {
        return { trade, member: name, pv, uncertainty, kept, leftOut, exoticMissBp, contradicted };
      }),
    ),
  );

function notes({ model, mixingSource, book }: RangeReport): string {
  const mixing = mixingSource ? `, whose mixing is ${MIXING_SOURCE_WORDS[mixingSource]}` : '';
  return [`pv is under ${model}${mixing}. The reserve is pv less low.`, membersInWords(book), WHAT_IT_IS_NOT].join(
    '\n',
  );
}

export const RANGE_COMMAND: Command = {
  valued: ['model', 'table', 'report', 'threads'],
  switches: TABLED,
  async run(flags, files) {
    const model = flags.model === undefined ? 'slv' : oneModel(flags);
    const byMember = choiceFlag(flags, 'table', ['trades', 'members']) === 'members';
    const context = checkHasTrades(openWorkspace(readWorkspace(files)));
    const work = { pricesEach: PRICES_EACH, threads: numberFlag(flags, 'threads') };
    const report = published(reportRange(context, model, await runShared(context, 'range', model, work)));
    const rows = byMember ? memberRows(report) : tradeRows(report);
    show(
      flags,
      report,
      () => `${rowsText(rows, byMember ? 2 : 1)}\n\n${notes(report)}`,
      () => rows,
    );
    const path = textFlag(flags, 'report');
    if (path !== undefined) withFile(path, 'write', () => writeFileSync(path, rangeHtml(context.workspace, report)));
  },
};
