package squeeze.io;

/** Bad input. The message says where it is, what was found, and what would be right. */
public class InputException extends RuntimeException {
  /** Makes the exception. */
  public InputException(String message) {
    super(message);
  }

  /** Makes the exception with the failure that revealed it. */
  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
