// What the page, the command line and the report all say of a range.
import { counted } from '../format/errors.ts';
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
