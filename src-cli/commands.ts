import { writeFileSync } from 'node:fs';
import { LAYOUT_IDS } from '../src-worker/import/options.ts';
import { calibrate, triangle, importQuotes, InputError, parseWorkspace, pillars } from '../src-worker/index.ts';
import { mimicSchobelZhu } from '../src-worker/models/hybrids/schobel-zhu.ts';
import { createContext } from '../src-worker/models/open.ts';
import { finish } from '../src-worker/numerics/task.ts';
import { validationHtml } from '../src-worker/validation/saved-report.ts';
import { runChecks } from '../src-worker/validation/validate.ts';
import { JOINT_MODELS } from '../src-worker/workspace/triangle.ts';
import { VERSION } from '../src-worker/workspace/version.ts';
import {
  choiceFlag,
  numberFlag,
  onlyFile,
  readArguments,
  readBytes,
  rolesFlag,
  textFlag,
  withFile,
} from './arguments.ts';
import { BOOK_COMMANDS } from './book-commands.ts';
import { HELP } from './help.ts';
import { HISTORY_COMMAND } from './history-command.ts';
import {
  modelsOf,
  printLine,
  readWorkspace,
  recordRows,
  show,
  SHOWN,
  showRows,
  TABLED,
  tell,
  type Command,
} from './output.ts';
import { QUOTE_COMMAND } from './quote-command.ts';
import { RANGE_COMMAND } from './range-command.ts';
import { calibrationText, mimicText, pillarsText, validationText } from './tables.ts';

const COMMANDS: Record<string, Command> = {
  import: {
    valued: [
      'underlying',
      'asset-class',
      'date',
      'spot',
      'domestic-rate',
      'foreign-rate',
      'units',
      'decimal',
      'date-order',
      'sheet',
      'layout',
      'roles',
      'expiry',
      'option-type',
      'premium',
      'vols-from',
      'exercise',
      'point-size',
      'strangle',
      'into',
    ],
    switches: ['json', 'add-expiries', 'all-sheets'],
    async run(flags, files) {
      const into = textFlag(flags, 'into');
      const fileName = onlyFile(files, 'file to import');
      const { workspace, warnings } = await importQuotes(readBytes(fileName), {
        fileName,
        underlying: textFlag(flags, 'underlying'),
        assetClass: choiceFlag(flags, 'asset-class', ['fx', 'equity']),
        date: textFlag(flags, 'date'),
        spot: numberFlag(flags, 'spot'),
        domesticRate: numberFlag(flags, 'domestic-rate'),
        foreignRate: numberFlag(flags, 'foreign-rate'),
        units: choiceFlag(flags, 'units', ['percent', 'decimal']),
        decimal: choiceFlag(flags, 'decimal', ['point', 'comma']),
        dateOrder: choiceFlag(flags, 'date-order', ['dmy', 'mdy']),
        sheet: textFlag(flags, 'sheet'),
        layout: choiceFlag(flags, 'layout', [...LAYOUT_IDS]),
        roles: rolesFlag(flags),
        expiry: textFlag(flags, 'expiry'),
        optionType: choiceFlag(flags, 'option-type', ['call', 'put']),
        premium: choiceFlag(flags, 'premium', ['cash', 'coin']),
        volsFrom: choiceFlag(flags, 'vols-from', ['file', 'prices']),
        exercise: choiceFlag(flags, 'exercise', ['american', 'european']),
        pointSize: numberFlag(flags, 'point-size'),
        strangle: choiceFlag(flags, 'strangle', ['smile', 'market']),
        into: into === undefined ? undefined : parseWorkspace(readWorkspace([into])),
        addExpiries: flags['add-expiries'] === true,
        allSheets: flags['all-sheets'] === true,
      });
      printLine(JSON.stringify(workspace, null, 2));
      for (const { code, message } of warnings) tell(`${code}: ${message}`);
    },
  },
  pillars: {
    valued: [],
    switches: TABLED,
    run: (flags, files) =>
      show(flags, pillars(readWorkspace(files)), pillarsText, ({ expiries }) =>
        recordRows(
          expiries.flatMap(({ pillars: points, ...expiry }) => points.map((point) => ({ ...expiry, ...point }))),
        ),
      ),
  },
  calibrate: {
    valued: ['model'],
    switches: TABLED,
    run(flags, files) {
      const [model, ...others] = modelsOf(flags);
      if (others.length) throw new InputError('calibrate takes one model at a time.');
      show(flags, calibrate(readWorkspace(files), { model }), calibrationText, ({ fit }) => recordRows(fit.quotes));
    },
  },
  ...BOOK_COMMANDS,
  quote: QUOTE_COMMAND,
  range: RANGE_COMMAND,
  validate: {
    valued: ['model', 'report'],
    switches: TABLED,
    run(flags, files) {
      const { context, report } = runChecks(
        readWorkspace(files),
        flags.model === undefined ? undefined : modelsOf(flags),
      );
      const path = textFlag(flags, 'report');
      show(flags, report, validationText, ({ results }) =>
        recordRows(results.map((result) => ({ ...result, chart: undefined }))),
      );
      if (path !== undefined)
        withFile(path, 'write', () => writeFileSync(path, finish(validationHtml(context, report))));
      return report.passed ? 0 : 1;
    },
  },
  triangle: {
    valued: ['model'],
    switches: TABLED,
    run(flags, files) {
      const report = triangle(readWorkspace(files), { model: choiceFlag(flags, 'model', [...JOINT_MODELS]) });
      const rows = report.expiries.flatMap(({ expiry, cappedShare, quotes }) =>
        quotes.map(({ label, ...quote }) => ({ pair: report.cross, expiry, label, ...quote, cappedShare })),
      );
      showRows(flags, report, recordRows(rows), 3);
    },
  },
  history: HISTORY_COMMAND,
  mimic: {
    valued: [],
    switches: SHOWN,
    run: (flags, files) =>
      show(flags, finish(mimicSchobelZhu(createContext(parseWorkspace(readWorkspace(files))))), mimicText),
  },
};

const SERVE: Command = {
  valued: ['port'],
  switches: [],
  async run(flags, files) {
    if (files.length)
      throw new InputError(
        `There is no command ${JSON.stringify(files[0])}; the commands are ${Object.keys(COMMANDS).join(', ')}.`,
      );
    const port = numberFlag(flags, 'port');
    if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65_535))
      throw new InputError('--port must be a whole number from 0 to 65535.');
    const { serve } = await import('./serve.ts');
    printLine(`smilebench is at ${await serve(new URL(/* @vite-ignore */ './page/', import.meta.url), port)}`);
  },
};

function runCommand(command: Command, args: string[]): ReturnType<Command['run']> {
  const { flags, files } = readArguments(args, command.valued, command.switches);
  return command.run(flags, files);
}

export async function run(args: string[]): Promise<number> {
  const [first = '', ...rest] = args;
  if (args.includes('--help') || args.includes('-h') || first === 'help') printLine(HELP);
  else if (args.includes('--version')) printLine(VERSION);
  else if (Object.hasOwn(COMMANDS, first)) return (await runCommand(COMMANDS[first], rest)) ?? 0;
  // A first word that is no command is refused before any flag after it.
  else await runCommand(SERVE, !first || first.startsWith('-') ? args : [first]);
  return 0;
}
