// The mixing that a history implies.
import { whenLabel } from '../src-worker/format/when.ts';
import { history, type HistoryReport } from '../src-worker/index.ts';
import { choiceFlag, readBytes, textFlag } from './arguments.ts';
import { type Command, oneModel, readWorkspace, recordRows, show, TABLED } from './output.ts';
import { table } from './tables.ts';

function historyText(report: HistoryReport): string {
  const mixings = ({ mixing, low, high }: HistoryReport | HistoryReport['tenors'][number]): string[] =>
    [mixing, low, high].map((value) => value?.toFixed(2) ?? 'none');
  const rows = report.tenors.map((tenor) => [
    whenLabel(tenor.expiry),
    String(tenor.days),
    ...[tenor.riskReversalBeta, tenor.standardError, tenor.localVolBeta].map((beta) => beta.toFixed(3)),
    ...mixings(tenor),
  ]);
  const head = ['Tenor', 'Days', 'Beta', 'Std error', 'LV beta', 'Mixing', 'Low', 'High'];
  return `${table([head, ...rows, ['All', '', '', '', '', ...mixings(report)]], 1)}\n\n${report.summary}`;
}

export const HISTORY_COMMAND: Command = {
  valued: ['file', 'model', 'date-order', 'decimal', 'units', 'sheet', 'expiry'],
  switches: TABLED,
  async run(flags, files) {
    const fileName = textFlag(flags, 'file');
    const report = await history(readWorkspace(files), {
      model: flags.model === undefined ? undefined : oneModel(flags),
      file: fileName === undefined ? undefined : readBytes(fileName),
      fileName,
      dateOrder: choiceFlag(flags, 'date-order', ['dmy', 'mdy']),
      decimal: choiceFlag(flags, 'decimal', ['point', 'comma']),
      units: choiceFlag(flags, 'units', ['percent', 'decimal']),
      sheet: textFlag(flags, 'sheet'),
      expiry: textFlag(flags, 'expiry'),
    });
    const { mixing, low, high } = report;
    show(flags, report, historyText, ({ tenors }) => recordRows([...tenors, { expiry: 'all', mixing, low, high }]));
  },
};
