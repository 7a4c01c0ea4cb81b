import { JOINT_MODEL_INFO, type JointModel } from '../../../src-worker/workspace/triangle.ts';
import type { Series } from '../../parts/charts/figure.ts';

export const JOINT_STYLE: Record<JointModel, Pick<Series, 'name' | 'colour'>> = {
  bs: { name: JOINT_MODEL_INFO.bs.name, colour: 'bs' },
  lv: { name: JOINT_MODEL_INFO.lv.name, colour: 'lv' },
  lc: { name: JOINT_MODEL_INFO.lc.name, colour: { index: 2 } },
};
