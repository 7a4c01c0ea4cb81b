import { type ComponentType, lazy } from 'react';
import type { View } from '../state/view.ts';

export const VIEWS: Record<View['tab'], { title: string; Content: ComponentType }> = {
  overview: { title: 'Overview', Content: lazy(() => import('../views/overview/OverviewView.tsx')) },
  calibration: { title: 'Calibration', Content: lazy(() => import('../views/calibration/CalibrationView.tsx')) },
  surfaces: { title: 'Surfaces', Content: lazy(() => import('../views/surfaces/SurfacesView.tsx')) },
  densities: { title: 'Densities', Content: lazy(() => import('../views/densities/DensitiesView.tsx')) },
  pricing: { title: 'Pricing', Content: lazy(() => import('../views/pricing/PricingView.tsx')) },
  dynamics: { title: 'Dynamics', Content: lazy(() => import('../views/dynamics/DynamicsView.tsx')) },
  risk: { title: 'Risk', Content: lazy(() => import('../views/risk/RiskView.tsx')) },
  triangle: { title: 'Triangle', Content: lazy(() => import('../views/triangle/TriangleView.tsx')) },
  methods: { title: 'Methods', Content: lazy(() => import('../views/methods/MethodsView.tsx')) },
  validation: { title: 'Validation', Content: lazy(() => import('../views/validation/ValidationView.tsx')) },
  lessons: { title: 'Lessons', Content: lazy(() => import('../views/lessons/LessonsView.tsx')) },
};
