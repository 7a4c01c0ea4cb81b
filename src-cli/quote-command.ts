import { InputError, quote } from '../src-worker/index.ts';
import { PAYMENTS } from '../src-worker/quote/choices.ts';
import { choiceFlag, numberFlag, textFlag } from './arguments.ts';
import { oneModel, readWorkspace, show, SHOWN, type Command } from './output.ts';
import { printable } from './tables.ts';

export const QUOTE_COMMAND: Command = {
  valued: ['trade', 'model', 'share', 'shift', 'payment', 'spread'],
  switches: SHOWN,
  run(flags, files) {
    const trade = textFlag(flags, 'trade');
    if (trade === undefined) throw new InputError('This command needs --trade, with the id of the trade to quote.');
    const report = quote(readWorkspace(files), {
      trade,
      model: flags.model === undefined ? undefined : oneModel(flags),
      share: numberFlag(flags, 'share'),
      shift: numberFlag(flags, 'shift'),
      payment: choiceFlag(flags, 'payment', [...PAYMENTS]),
      spread: numberFlag(flags, 'spread'),
    });
    show(flags, report, ({ text }) => text.split('\n').map(printable).join('\n'));
  },
};
