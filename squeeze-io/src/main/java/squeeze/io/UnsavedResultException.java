package squeeze.io;

/**
 * The work was done but its folder could not be written. The result is here, so that it is not
 * lost.
 */
public final class UnsavedResultException extends InputException {
  private final transient Result result;

  UnsavedResultException(String message, Result result, Throwable cause) {
    super(message, cause);
    this.result = result;
  }

  /** Returns the result. */
  public Result result() {
    return result;
  }
}
