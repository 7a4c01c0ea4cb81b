import type { ReactNode } from 'react';
import type { Label } from './labels.ts';

export const SceneLabels = ({ labels, em }: { labels: Label[]; em: number }): ReactNode => (
  <svg className="scene-labels" fontSize={em}>
    {labels.map(({ text, at: [x, y], turn }, n) => (
      <text key={n} transform={`translate(${x} ${y}) rotate(${(180 * turn) / Math.PI})`}>
        {text}
      </text>
    ))}
  </svg>
);
