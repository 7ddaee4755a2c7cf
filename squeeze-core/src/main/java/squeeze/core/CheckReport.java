package squeeze.core;

import java.util.Optional;

/**
 * What a {@link Checker} found.
 *
 * @param counterexample a smallest one if the check was exhaustive, and otherwise one from whose
 *     set no item can be dropped
 * @param exhaustive whether every set was tried; types are always sampled
 * @param evaluations how many payoffs were computed
 * @param types how many types were tried
 */
public record CheckReport(
    Optional<Counterexample> counterexample, boolean exhaustive, long evaluations, int types) {}
