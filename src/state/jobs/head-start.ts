// The calibrations that begin the longest chain of jobs start with an edit, and run while it is being rendered.
import { currentWorkspace } from '../workspace.ts';
import { watch, watchedRequests } from './pool.ts';
import { FOUNDATIONS, request } from './requests.ts';

/** By the next task the components watch these jobs themselves. Any that none wants is then cancelled as usual. */
export function startFoundations(): void {
  const workspace = currentWorkspace();
  const stops = watchedRequests()
    .flatMap(({ calibrates, priority }) => (calibrates && priority === FOUNDATIONS ? [calibrates] : []))
    .map((model) => watch(request(workspace, 'calibrate', { model }), () => undefined));
  if (stops.length) setTimeout(() => stops.forEach((stop) => stop()));
}
