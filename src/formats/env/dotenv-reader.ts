import {loadDotenv} from '../../libraries'

/** What Node's dotenv makes of a text. Its fast mode gives the default's results without backtracking. */
export function readDotenv(text: string): ReadonlyMap<string, string> {
  return new Map(Object.entries(loadDotenv().parse(text, {fast: true})))
}
