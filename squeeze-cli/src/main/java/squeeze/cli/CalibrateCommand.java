package squeeze.cli;

import picocli.CommandLine.Command;

@Command(description = "Fit a model to data; under --out, write DIR/model.toml.")
final class CalibrateCommand extends Verb {
  CalibrateCommand(Terminal terminal) {
    super(terminal);
  }
}
