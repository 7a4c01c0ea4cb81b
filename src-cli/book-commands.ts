// The commands that work on a book of trades.
import { writeFileSync } from 'node:fs';
import type { Cell } from '../src-worker/format/delimited.ts';
import { distinctWarnings, type Warning } from '../src-worker/format/errors.ts';
import { whenLabel } from '../src-worker/format/when.ts';
import {
  book,
  explain,
  hedge,
  importTrades,
  InputError,
  rank,
  repair,
  riskMap,
  solve,
  vegaMap,
  vol,
} from '../src-worker/index.ts';
import { readSpotHistory } from '../src-worker/import/spot-history.ts';
import { MODELS, PRICING_MODELS, type ModelId, type PricingModel } from '../src-worker/models/registry.ts';
import { sum } from '../src-worker/numerics/arrays.ts';
import { whatFloats } from '../src-worker/products/floating.ts';
import { productOf } from '../src-worker/products/registry.ts';
import { tradeTable } from '../src-worker/products/trade-table.ts';
import { interleaved, reportBuckets } from '../src-worker/reports/desk.ts';
import { checkModels, checkName, openWhole, openWorkspace, published } from '../src-worker/reports/publishing.ts';
import { withSampling } from '../src-worker/reports/sampling.ts';
import { ENGINE_IDS, type EngineId } from '../src-worker/workspace/model-schema.ts';
import { parseWorkspace } from '../src-worker/workspace/parse.ts';
import type { Workspace } from '../src-worker/workspace/schema.ts';
import { choiceFlag, numberFlag, onlyFile, readBytes, textFlag, withFile, type Flags } from './arguments.ts';
import {
  modelsOf,
  oneModel,
  printLine,
  readWorkspace,
  recordRows,
  show,
  showRows,
  TABLED,
  tell,
  type Command,
} from './output.ts';
import { pricesText } from './tables.ts';
import { runShared } from './threads.ts';

function needed(flags: Flags, name: string, example: string): string {
  const text = textFlag(flags, name);
  if (text === undefined) throw new InputError(`This command needs --${name}, such as --${name} ${example}.`);
  return text;
}

/** A number if it reads as one, and otherwise a tenor, date or label. */
const numberOrWord = (text: string): number | string =>
  text.trim() && Number.isFinite(Number(text)) ? Number(text) : text.toUpperCase();

function printWorkspace({ workspace, warnings }: { workspace: Workspace; warnings: Warning[] }): void {
  printLine(JSON.stringify(workspace, null, 2));
  for (const { code, message } of warnings) tell(`${code}: ${message}`);
}

const showWorkspace = (flags: Flags, result: { workspace: Workspace; warnings: Warning[] }): void =>
  flags.json ? printLine(JSON.stringify(result, null, 2)) : printWorkspace(result);

/** A table has no column for the refit under a model with no factor to fit. */
const refitRows = (records: object[], model: ModelId): Cell[][] =>
  recordRows(
    records.map((record) =>
      Object.fromEntries(Object.entries(record).filter(([key]) => key !== 'refit' || MODELS[model].fitFactor)),
    ),
  );

const threadsOf = (flags: Flags): number | undefined => numberFlag(flags, 'threads');

export const BOOK_COMMANDS: Record<string, Command> = {
  price: {
    valued: ['model', 'engine', 'threads', 'tolerance', 'paths'],
    switches: [...TABLED, 'greeks'],
    async run(flags, files) {
      const models = checkModels<PricingModel>(modelsOf(flags), PRICING_MODELS);
      const engine = textFlag(flags, 'engine') as EngineId | undefined;
      if (engine !== undefined) checkName('engine', engine, ENGINE_IDS);
      const greeks = flags.greeks === true;
      const work = { pricesEach: models.length * (greeks ? 5 : 1), threads: threadsOf(flags) };
      const sampling = { tolerance: numberFlag(flags, 'tolerance'), paths: numberFlag(flags, 'paths') };
      const context = openWhole(withSampling(readWorkspace(files), sampling, '--'));
      const shares = await runShared(context, 'price', { models, engine, greeks }, work);
      const results = interleaved(
        shares.map((share) => share.results),
        models.length,
      );
      const report = published({ results, warnings: distinctWarnings(shares.flatMap(({ warnings }) => warnings)) });
      // Without a tolerance every price takes the same paths, so only JSON repeats their number.
      const listed = context.settings.mc.tolerance
        ? report
        : published({ ...report, results: report.results.map((result) => ({ ...result, paths: undefined })) });
      show(
        flags,
        report,
        () => pricesText(listed),
        // A mixing by period is no one cell, and the columns stay as programs know them.
        () => recordRows(listed.results.map(({ mixing: _, mixingSource: __, ...result }) => result)),
      );
    },
  },
  vol: {
    valued: ['expiry', 'strike'],
    switches: TABLED,
    run(flags, files) {
      const options = {
        expiry: numberOrWord(needed(flags, 'expiry', '3M')),
        strike: numberOrWord(needed(flags, 'strike', '25C')),
      };
      const reading = vol(readWorkspace(files), options);
      showRows(
        flags,
        reading,
        [
          ['vol', 'strike', 'forward'],
          [reading.vol, reading.strike, reading.forward],
        ],
        0,
      );
    },
  },
  solve: {
    valued: ['trade', 'for', 'target', 'model'],
    switches: TABLED,
    run(flags, files) {
      const options = {
        trade: needed(flags, 'trade', '"My trade"'),
        for: needed(flags, 'for', 'strike'),
        target: numberFlag(flags, 'target') ?? 0,
        model: oneModel(flags),
      };
      const solved = solve(readWorkspace(files), options);
      showRows(
        flags,
        solved,
        [
          [options.for, 'pv', 'uncertainty'],
          [solved.value, solved.pv, solved.uncertainty],
        ],
        0,
      );
    },
  },
  buckets: {
    valued: ['model', 'table', 'threads'],
    switches: TABLED,
    async run(flags, files) {
      const part = choiceFlag(flags, 'table', ['total', 'results', 'hedges', 'refitHedges']) ?? 'total';
      const context = openWorkspace(readWorkspace(files));
      const shares = await runShared(context, 'buckets', oneModel(flags), { pricesEach: 2, threads: threadsOf(flags) });
      const report = published(reportBuckets(context, shares));
      showRows(flags, report, refitRows(report[part], oneModel(flags)), part === 'total' ? 2 : 3);
    },
  },
  'vega-map': {
    valued: ['model'],
    switches: TABLED,
    run(flags, files) {
      const map = vegaMap(readWorkspace(files), { model: oneModel(flags) });
      const cells = map.times.flatMap((time, t) => map.spots.map((spot, s) => [time, spot, map.values[t][s]]));
      showRows(flags, map, [['time', 'spot', 'value'], ...cells], 0);
    },
  },
  'risk-map': {
    valued: ['trade', 'model'],
    switches: TABLED,
    run(flags, files) {
      const map = riskMap(readWorkspace(files), {
        trade: needed(flags, 'trade', '"My trade"'),
        model: oneModel(flags),
      });
      const cells = map.days.flatMap((days, t) =>
        map.spots.map((spot, s) => [days, spot, map.pv[t][s], map.delta[t][s], map.gamma[t][s]]),
      );
      showRows(flags, map, [['days', 'spot', 'pv', 'delta', 'gamma'], ...cells], 0);
    },
  },
  scenarios: {
    valued: ['model', 'threads'],
    switches: TABLED,
    async run(flags, files) {
      const context = openWorkspace(readWorkspace(files));
      const work = { pricesEach: context.workspace.scenarios?.length ?? 0, threads: threadsOf(flags) };
      const shares = await runShared(context, 'scenarios', oneModel(flags), work);
      const results = shares[0].results.map(({ name }, n) => {
        const parts = shares.map((share) => share.results[n]);
        const added = (key: 'profit' | 'refit'): number => sum(parts.map((part) => part[key] ?? 0));
        return parts.find(({ profit }) => profit === null) ?? { name, profit: added('profit'), refit: added('refit') };
      });
      const report = published({ results, warnings: distinctWarnings(shares.flatMap(({ warnings }) => warnings)) });
      showRows(flags, report, refitRows(report.results, oneModel(flags)), 1);
    },
  },
  hedge: {
    valued: ['trade', 'model', 'world', 'hedges', 'history'],
    switches: [...TABLED, 'saved-history'],
    run(flags, files) {
      const file = textFlag(flags, 'history');
      const isSaved = !!flags['saved-history'];
      if (isSaved && file !== undefined) throw new InputError('Give --history or --saved-history, not both.');
      const history = file === undefined ? undefined : readSpotHistory(readWorkspace([file]));
      const report = hedge(readWorkspace(files), {
        trade: needed(flags, 'trade', '"My trade"'),
        models: modelsOf(flags),
        world: textFlag(flags, 'world') as ModelId | undefined,
        hedges: numberFlag(flags, 'hedges'),
        history: isSaved ? 'workspace' : history?.spots,
      });
      report.warnings.push(...(history?.warnings ?? []));
      showRows(flags, report, recordRows(report.results), 1);
    },
  },
  explain: {
    valued: ['model'],
    switches: TABLED,
    run(flags, files) {
      if (files.length !== 2) throw new InputError('Name two workspace files: the earlier, and then the later.');
      const report = explain(readWorkspace([files[0]]), readWorkspace([files[1]]), { model: oneModel(flags) });
      const rows = [...report.results, { trade: 'Book', ...report.total }].map(({ trade, before, parts, after }) => ({
        trade,
        before,
        ...parts,
        after,
      }));
      showRows(flags, report, recordRows(rows), 1);
    },
  },
  rank: {
    valued: ['model'],
    switches: TABLED,
    run(flags, files) {
      const report = rank(readWorkspace(files), { models: modelsOf(flags) });
      showRows(flags, report, recordRows(report.results), 1);
    },
  },
  repair: {
    valued: ['method', 'out'],
    switches: TABLED,
    run(flags, files) {
      const report = repair(readWorkspace(files), { method: choiceFlag(flags, 'method', ['fewest', 'least']) });
      const path = textFlag(flags, 'out');
      if (path !== undefined)
        withFile(path, 'write', () => writeFileSync(path, `${JSON.stringify(report.workspace, null, 2)}\n`));
      showRows(flags, report, report.changes.length ? recordRows(report.changes) : [['No quote needs to change.']], 2);
    },
  },
  book: { valued: [], switches: ['json'], run: (flags, files) => showWorkspace(flags, book(readWorkspace(files))) },
  'import-trades': {
    valued: ['into', 'date-order', 'decimal', 'sheet'],
    switches: ['json'],
    async run(flags, files) {
      const imported = await importTrades(readBytes(onlyFile(files, 'list of trades')), {
        into: readWorkspace([needed(flags, 'into', 'market.json')]),
        dateOrder: choiceFlag(flags, 'date-order', ['dmy', 'mdy']),
        decimal: choiceFlag(flags, 'decimal', ['point', 'comma']),
        sheet: textFlag(flags, 'sheet'),
      });
      showWorkspace(flags, imported);
    },
  },
  trades: {
    valued: [],
    switches: TABLED,
    run(flags, files) {
      const { trades = [], market } = parseWorkspace(readWorkspace(files));
      const listed = trades.map((trade) => ({
        id: trade.id,
        terms: `${whenLabel(trade.expiry)} ${productOf(trade).shorthand(trade)}`,
        floats: whatFloats(trade, !!market.valuationDate).join(' and '),
        notional: trade.notional ?? 1,
      }));
      const { head, rows } = tradeTable(trades);
      showRows(flags, { results: listed, warnings: [] }, flags.csv ? [head, ...rows] : recordRows(listed), 3);
    },
  },
};
