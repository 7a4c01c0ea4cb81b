import type { Warning } from '../format/errors.ts';
import { identify, Recent } from '../numerics/caches.ts';
import type { Frame, Task } from '../numerics/task.ts';

export type StageName = 'smile' | 'localVol' | 'heston' | 'factor' | 'rates' | 'mixing' | 'leverage' | 'check';

/** What a stage of calibration found. It is plain data, so it can be cached and sent between workers. */
export interface Stage<Value> {
  name: StageName;
  value: Value;
  warnings: Warning[];
  /** Its steps, for a replay. */
  frames: Frame[];
  milliseconds: number;
}

/** Gives one step of a bootstrap, from the cache if it and every step before it had the same inputs. */
export type Bootstrap = <Value>(inputs: unknown, compute: () => Task<Value>) => Task<Value>;

type Steps = Recent<{ value: unknown }>;

/** About twenty members, each on three grids, with six expiries to a year. */
const ANNEX = { stages: 128, steps: 400 };

/** Results by their inputs. A result never depends on what is in the cache, only its speed does. */
export class StageCache {
  /** Called with each stage that is computed here, so that other workers can adopt it. */
  onComputed?: (key: string, stage: Stage<unknown>) => void;
  private readonly stages: Recent<Stage<unknown>>;
  private readonly steps: Steps;
  private readonly parent?: StageCache;
  private annexed?: StageCache;

  constructor(steps: Steps = new Recent(240), stageCount = 32, parent?: StageCache) {
    this.steps = steps;
    this.stages = new Recent(stageCount);
    this.parent = parent;
  }

  /** A cache for the model range, which reads this one's stages. Its many models push nothing out of this one. */
  annex(): StageCache {
    this.annexed ??= new StageCache(new Recent(ANNEX.steps), ANNEX.stages, this);
    return this.annexed;
  }

  /** A cache for bumped markets: it shares the bootstraps' steps, and keeps its stages to itself. */
  branch(): StageCache {
    return new StageCache(this.steps);
  }

  adopt(key: string, stage: Stage<unknown>): void {
    this.stages.set(key, stage);
  }

  *stage<Value>(
    name: StageName,
    inputs: unknown,
    compute: () => Task<{ value: Value; warnings?: Warning[] }>,
  ): Task<Stage<Value>> {
    const key = name + JSON.stringify(inputs);
    const known = this.stages.get(key) ?? this.parent?.stages.get(key);
    if (known) return known as Stage<Value>;
    const task = compute();
    const frames: Frame[] = [];
    let milliseconds = 0;
    try {
      for (;;) {
        const started = performance.now();
        const step = task.next();
        milliseconds += performance.now() - started;
        if (step.done) {
          const stage = { name, warnings: [], ...step.value, frames, milliseconds };
          this.stages.set(key, stage);
          this.onComputed?.(key, stage);
          return stage;
        }
        if (step.value?.frame) frames.push(step.value.frame);
        yield step.value;
      }
    } finally {
      task.return({ value: undefined as Value });
    }
  }

  /** A bootstrap restarts from the last step whose inputs are unchanged. */
  bootstrap(name: string): Bootstrap {
    const { steps } = this;
    let parent: string | number = name;
    return function* step<Value>(inputs: unknown, compute: () => Task<Value>): Task<Value> {
      const key = `${parent} ${JSON.stringify(inputs)}`;
      const link = steps.get(key) ?? steps.set(key, { value: yield* compute() });
      parent = identify(link);
      return link.value as Value;
    };
  }
}
