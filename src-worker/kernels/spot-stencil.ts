import { type Bands, emptyBands, setCentralRow, setRow } from '../numerics/bands.ts';

/** ½S²∂² and S∂ on nodes of ln S, exact for 1, S and S², so that mass and the forward are kept. Ends are linear in S. */
export function spotStencil(nodes: Float64Array): { diffusion: Bands; slope: Bands } {
  const end = nodes.length - 1;
  const diffusion = emptyBands(end + 1);
  const slope = emptyBands(end + 1);
  for (let i = 1; i < end; i++) {
    const before = -Math.expm1(nodes[i - 1] - nodes[i]);
    const after = Math.expm1(nodes[i + 1] - nodes[i]);
    setCentralRow(diffusion, i, { before, after }, 0, 0.5);
    setCentralRow(slope, i, { before, after }, 1, 0);
  }
  setRow(slope, 0, 0, 1 / Math.expm1(nodes[1] - nodes[0]));
  setRow(slope, end, 1 / Math.expm1(nodes[end - 1] - nodes[end]), 0);
  return { diffusion, slope };
}
