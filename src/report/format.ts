import type {CheckResult} from '../api'

export type Format = (result: CheckResult, display: {readonly colour: boolean}) => string
