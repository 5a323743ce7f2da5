/** envctl cannot do the job. The message is written for the user, and never quotes a value. */
export class Refusal extends Error {
  override readonly name = 'Refusal'
}
