package squeeze.io.internal.language;

/** What is known of a loop's variable while a formula is bound. */
enum Fact {
  NONE,

  /** It is the player who moves, so its set is the one that is chosen. */
  MOVER,

  /** It is another player, whose set is data. */
  RIVAL,

  /** It is an item of the set that is chosen. */
  MEMBER
}
