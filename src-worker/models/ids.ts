/** The models of one pair. Their names stand apart from the registry, so that one model can name another. */
export type ModelId =
  | 'bs'
  | 'ts'
  | 'vv'
  | 'lv'
  | 'lv-dupire'
  | 'lv-grid'
  | 'heston'
  | 'slv'
  | 'slv-ou'
  | 'slv-chain'
  | 'slv-mixed'
  | 'lv-hw'
  | 'slv-mixed-hw'
  | 'slv-hw';
