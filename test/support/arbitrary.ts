import fc from 'fast-check'

/** Seeded and quick. `FUZZ_RUNS=200000 FUZZ_SEED=7` turns the same properties into a long fuzzing run. */
export function runs(numRuns) {
  return {seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? numRuns)}
}

export function textOf(pieces, maxLength = 12) {
  return fc.array(fc.constantFrom(...pieces), {maxLength, size: 'max'}).map((parts) => parts.join(''))
}

/** Text made of what one format or another treats specially. */
export const awkwardText = textOf(
  [
    ...'$"\'\\`#:|*{}[],&!%@<>=-~_ \t\n',
    '$$',
    '${A}',
    ': ',
    ' #',
    '*/',
    '010',
    'no',
    'null',
    '1.10',
    '12:30',
    'a',
    'é',
    '\\n',
    '\x85',
    '\u2028',
  ],
  6,
)
