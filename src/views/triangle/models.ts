import type { JointModel } from '../../../src-worker/workspace/triangle.ts';
import type { Series } from '../../parts/charts/figure.ts';

export const JOINT_STYLE: Record<JointModel, Pick<Series, 'name' | 'colour'>> = {
  bs: { name: 'Black-Scholes', colour: 'bs' },
  lv: { name: 'Local vol', colour: 'lv' },
  lc: { name: 'Local correlation', colour: { index: 2 } },
};
