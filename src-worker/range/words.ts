// What the page, the command line and the report all say of a range.
import { counted, type Warning } from '../format/errors.ts';
import { smallest } from '../numerics/arrays.ts';
import type { Range } from './span.ts';

export const WHAT_IT_IS_NOT =
  'The range is the spread of these models, which all meet the vanillas. It is neither a bound nor a confidence interval: another model, or the market, may lie outside it.';

/** How many members there are, and what left any out. */
export function membersInWords({ members }: Range): string {
  const leftOut = (cause: string): number => members.filter((member) => member.leftOut === cause).length;
  const kept = members.filter((member) => member.kept);
  const contradicted = kept.filter((member) => member.contradicted).length;
  const causes = [
    leftOut('exotics') && `the exotic quotes drop ${leftOut('exotics')}`,
    leftOut('vanillas') && `${leftOut('vanillas')} miss${leftOut('vanillas') > 1 ? '' : 'es'} the vanillas`,
    leftOut('pricing') && `${leftOut('pricing')} cannot price it`,
  ].filter(Boolean);
  const count = causes.length
    ? `Of ${counted(members.length, 'model')}, ${kept.length} ${kept.length === 1 ? 'is' : 'are'} kept: ${causes.join(', and ')}.`
    : `All ${members.length} models are kept.`;
  return contradicted ? `${count} The history contradicts ${contradicted} of those kept.` : count;
}

/** If the best member misses the exotic quotes by more than this, in bp, none explains them. A desk's spread is about 200. */
const UNEXPLAINED_BP = 150;
/** A range is blurred once its ends are uncertain by this share of its width. */
const BLURRED = 0.25;

/** For a range whose members have all finished. `name` begins each message. */
export function rangeWarnings(name: string, { low, high, uncertainty = 0, members }: Range): Warning[] {
  const failed = members.filter(({ leftOut }) => leftOut === 'vanillas' || leftOut === 'pricing');
  if (low === undefined || high === undefined)
    return [{ code: 'no-range', message: `${name} has no range. ${failed.at(0)?.why ?? ''}` }];
  const kept = members.filter((member) => member.kept);
  const best = smallest(kept.map(({ exoticMissBp = 0 }) => exoticMissBp));
  const warnings: (Warning | false)[] = [
    failed.length > 0 && {
      code: 'members-left-out',
      message: `${name}: ${counted(failed.length, 'model')} of ${members.length} cannot be used, so its range may be too narrow. ${failed[0].name}: ${failed[0].why}`,
    },
    // Members that agree to a ten-thousandth, as on a flat market, have no range to blur.
    high - low > 1e-4 * Math.abs(high) &&
      uncertainty > BLURRED * (high - low) && {
        code: 'range-noise',
        message: `${name}: much of its range may be numerical error. A finer grid, or more paths, would tell.`,
      },
    best > UNEXPLAINED_BP && {
      code: 'exotics-unexplained',
      message: `No model comes within ${Math.round(best)} bp of the exotic quotes, so the market may lie outside the range. Check the quotes.`,
    },
    kept.every(({ contradicted }) => contradicted) && {
      code: 'history-contradicts',
      message:
        'The history contradicts every model that is kept. It may disagree with the exotic quotes, or lie beyond what any mixing gives.',
    },
  ];
  return warnings.filter((warning) => warning !== false);
}
