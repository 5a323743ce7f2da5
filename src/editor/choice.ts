export interface Choice {
  readonly label: string
  readonly kind: 'variable' | 'value' | 'key'
  readonly documentation?: string
  /** Default: the label. */
  readonly text?: string
}
