// A job is a function that the page may ask a worker to run, and a statement of what that function needs.
import type { Context } from '../models/context.ts';
import type { ModelId } from '../models/registry.ts';
import { instant, type Task } from '../numerics/task.ts';
import type { ModelSettings } from '../workspace/model-schema.ts';

/** In the order that they run. Results reach the page in waves: up to `prices`, then each of the others. */
export type Priority =
  'market' | 'calibrations' | 'prices' | 'refinements' | 'pictures' | 'checks' | 'risk' | 'last' | 'range';

/**
 * Plain data, which the build copies to the page. The page sends a job the market and what is named here, and nothing
 * else, so that other edits leave its result standing.
 */
export interface Needs<Key = string> {
  priority: Priority;
  /** The arguments that name a model, or a list of them. */
  modelsIn?: Key[];
  /** The models that it uses whatever its arguments. */
  models?: ModelId[];
  /** Anything else that it reads: `triangle`, `history`, `settings` or a key of `models`. A model brings `settings` and its own keys. */
  reads?: ('triangle' | 'history' | 'settings' | keyof ModelSettings)[];
  /** It is its model's calibration, which that model's other jobs wait for. */
  isCalibration?: boolean;
  /** An argument that makes it slow, so that it runs with the risk and follows no drag. */
  slowWith?: Key;
  /** A drag can preview it (see `preview/followers.ts`), unless it is given this argument. */
  preview?: { unless?: Key };
}

export type Run<Args, Result> = (context: Context, args: Args) => Task<Result>;

export interface Job<Args, Result> {
  run(context: Context, args: Args, provisional?: Result): Task<Result>;
  /** A quick result to show meanwhile, if there is one for these arguments. */
  runProvisionally?: Run<Args, Result | undefined>;
  needs: Needs;
}

export type NoArgs = Record<string, never>;

/** The arguments that hold a model of one pair, or a list of them. */
type ModelKeys<Args> = {
  [Key in keyof Args]-?: 'slv' extends NonNullable<Args[Key]> | Unlisted<Args[Key]> ? Key : never;
}[keyof Args];
type Unlisted<Value> = Value extends (infer Item)[] ? Item : never;
/** A plain string admits any model's name, and is none. */
type OnlyModels<Args> = {
  [Key in keyof Args as string extends Args[Key] | Unlisted<Args[Key]> ? never : Key]: Args[Key];
};

/** A job that takes a model does not compile unless it says in which argument. */
type Declared<Args> = Needs<keyof Args & string> &
  ([ModelKeys<OnlyModels<Args>>] extends [never] ? unknown : { modelsIn: ModelKeys<OnlyModels<Args>>[] });

export const job = <Args, Result>(run: Run<Args, Result>, needs: NoInfer<Declared<Args>>): Job<Args, Result> => ({
  run,
  needs,
});

/** A job that shows a provisional result at its priority. It goes on from that result among the `refinements`. */
export const withProvisional = <Args, Result>(
  whole: Job<Args, Result>,
  runProvisionally: Run<Args, Result | undefined>,
): Job<Args, Result> => ({ ...whole, runProvisionally });

/** For work too short to be paused. */
export const atOnce =
  <Args, Result>(compute: (context: Context, args: Args) => Result): Run<Args, Result> =>
  (context, args) =>
    instant(() => compute(context, args));
