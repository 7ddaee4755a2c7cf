package squeeze.models;

/**
 * A number that a calibration aims at, beside what the calibrated model makes of it.
 *
 * @param moment what it measures
 * @param country for whom, or -1
 * @param data the number in the data
 * @param model the number in the model
 */
public record Target(String moment, int country, double data, double model) {}
