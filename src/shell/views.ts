// The views, and the tabs that group them. Links and saves name the view, so the grouping is free to change.
import { type ComponentType, lazy } from 'react';
import type { View } from '../state/view.ts';

export type ViewId = View['tab'];

export const VIEWS: Record<ViewId, { title: string; Content: ComponentType }> = {
  overview: { title: 'Overview', Content: lazy(() => import('../views/overview/OverviewView.tsx')) },
  calibration: { title: 'Calibration', Content: lazy(() => import('../views/calibration/CalibrationView.tsx')) },
  surfaces: { title: 'Vols', Content: lazy(() => import('../views/surfaces/SurfacesView.tsx')) },
  densities: { title: 'Densities', Content: lazy(() => import('../views/densities/DensitiesView.tsx')) },
  pricing: { title: 'Pricing', Content: lazy(() => import('../views/pricing/PricingView.tsx')) },
  range: { title: 'Range', Content: lazy(() => import('../views/range/RangeView.tsx')) },
  history: { title: 'History', Content: lazy(() => import('../views/history/HistoryView.tsx')) },
  dynamics: { title: 'Dynamics', Content: lazy(() => import('../views/dynamics/DynamicsView.tsx')) },
  validation: { title: 'Validation', Content: lazy(() => import('../views/validation/ValidationView.tsx')) },
  risk: { title: 'Hedging', Content: lazy(() => import('../views/risk/RiskView.tsx')) },
  triangle: { title: 'Triangle', Content: lazy(() => import('../views/triangle/TriangleView.tsx')) },
  lessons: { title: 'Lessons', Content: lazy(() => import('../views/lessons/LessonsView.tsx')) },
  methods: { title: 'Methods', Content: lazy(() => import('../views/methods/MethodsView.tsx')) },
};

export interface Tab {
  title: string;
  question: string;
  views: ViewId[];
}

export const TABS: Tab[] = [
  { title: 'Overview', question: 'What is the point?', views: ['overview'] },
  { title: 'Calibration', question: 'Does it fit?', views: ['calibration'] },
  { title: 'Surfaces', question: 'What does it look like?', views: ['surfaces', 'densities'] },
  { title: 'Pricing', question: 'What is this trade worth?', views: ['pricing'] },
  { title: 'Model risk', question: 'How wrong could that be?', views: ['range', 'history', 'dynamics', 'validation'] },
  { title: 'Hedging', question: 'What moves it?', views: ['risk'] },
  { title: 'Triangle', question: 'How do three pairs move together?', views: ['triangle'] },
  { title: 'Learn', question: 'How does it work?', views: ['lessons', 'methods'] },
];

export const tabOf = (view: ViewId): Tab => TABS.find(({ views }) => views.includes(view)) ?? TABS[0];
