package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.parallel.Parallel;

/**
 * Every family, kind of term and option beside every other: each obeys the {@link ContractLaws}, or is refused by name
 * as docs/limits.md says. The usual run has a few of the models, and CI all of them.
 */
class ContractTest {
    private static final Path PAGE = Path.of("..", "docs", "limits.md");
    private static final String ALL_BUT = "any family but ";

    /** A p-value or an interval's end rests on several fits, each of which has its own error. */
    private static final double SAME_RESULT = 1e-4;

    private static final List<Feature.Response> RESPONSES = List.of(Feature.Response.values());
    private static final List<Feature.Terms> TERMS = List.of(Feature.Terms.values());
    private static final List<Feature.Option> OPTIONS = List.of(Feature.Option.values());

    private static Stream<ContractModel> all() {
        return RESPONSES.stream()
                .flatMap(response -> TERMS.stream()
                        .flatMap(terms ->
                                OPTIONS.stream().map(option -> new ContractModel(response, terms, List.of(option)))));
    }

    /** A Latin square, in which any two of a family, a term and an option meet. */
    private static boolean isInSquare(ContractModel model) {
        return (model.response().ordinal() + model.terms().ordinal()) % OPTIONS.size()
                == model.options().get(0).ordinal();
    }

    /** Returns the models with two options, under the families that take trials and correlated errors. */
    private static Stream<ContractModel> withTwoOptions() {
        return OPTIONS.stream()
                .skip(1)
                .flatMap(first -> OPTIONS.stream().skip(first.ordinal() + 1L).map(second -> plain(first, second)));
    }

    /** Returns the simplest model with some features. */
    private static ContractModel plain(Feature... features) {
        List<Feature> all = List.of(features);
        return new ContractModel(
                RESPONSES.stream()
                        .filter(all::contains)
                        .findFirst()
                        .orElse(
                                all.contains(Feature.Option.TRIALS) || all.contains(Feature.Option.FIRTH)
                                        ? Feature.Response.BINOMIAL
                                        : Feature.Response.GAUSSIAN),
                TERMS.stream().filter(all::contains).findFirst().orElse(Feature.Terms.LINEAR),
                OPTIONS.stream().filter(all::contains).toList());
    }

    /** Returns the pairs of features that the manual's table says do not go together. */
    private static Set<Set<String>> manual() throws IOException {
        Set<Set<String>> pairs = new HashSet<>();
        for (String line : Files.readAllLines(PAGE).stream()
                .dropWhile(row -> !row.startsWith("| Each of these |"))
                .takeWhile(row -> row.startsWith("| "))
                .skip(2)
                .toList()) {
            String[] cells = line.split(" ?\\| ?", -1);
            List<String> listed = List.of(cells[2].replace(ALL_BUT, "").split(", "));
            List<String> others = cells[2].startsWith(ALL_BUT)
                    ? RESPONSES.stream()
                            .map(Feature::label)
                            .filter(label -> !listed.contains(label))
                            .toList()
                    : listed;
            for (String feature : cells[1].split(", ")) {
                others.forEach(other -> pairs.add(Set.of(feature, other)));
            }
        }
        return pairs;
    }

    private static boolean isListed(Set<Set<String>> manual, List<Feature> features) {
        return manual.stream().anyMatch(features.stream().map(Feature::label).toList()::containsAll);
    }

    /** Returns a result, or nothing if it is refused, which must then name two of the features. */
    private static <T> Optional<T> attempt(List<Feature> features, Supplier<T> call) {
        try {
            return Optional.of(call.get());
        } catch (IllegalArgumentException refusal) {
            Stream<Feature> named = features.stream()
                    .filter(feature -> Pattern.compile("(?i)" + feature.words())
                            .matcher(refusal.getMessage())
                            .find());
            assertThat(named)
                    .as("the features named in: %s", refusal.getMessage())
                    .hasSizeGreaterThan(1);
            return Optional.empty();
        }
    }

    private interface Check {
        void of(ContractModel model) throws SQLException;
    }

    /** Checks some models on all cores, and reports every fault together. {@code -Donly=COX} keeps those so named. */
    private static void checkEach(Stream<ContractModel> models, Check check) {
        List<ContractModel> all = models.filter(model -> model.toString().contains(System.getProperty("only", "")))
                .toList();
        List<String> faults = Parallel.map(all.size(), k -> {
            try {
                check.of(all.get(k));
                return "";
            } catch (AssertionError | RuntimeException | SQLException fault) {
                return all.get(k) + ": " + fault.toString().replaceAll("\\s+", " ") + "\n";
            }
        });
        assertThat(all).isNotEmpty();
        assertThat(String.join("", faults)).isEmpty();
    }

    private static void checkLaws(Stream<ContractModel> models) throws IOException {
        Set<Set<String>> manual = manual();
        checkEach(models, model -> {
            Optional<FitCall.Fitted> fitted = attempt(model.features(), () -> model.fit(model.table()));
            assertThat(fitted.isEmpty()).as("refused").isEqualTo(isListed(manual, model.features()));
            if (fitted.isPresent()) {
                new ContractLaws(fitted.get()).checkAll(List.of(Database.SQLITE));
            }
        });
    }

    /** Each call is made on counted rows, where they are allowed, and must give what it does on repeated ones. */
    private static void checkCalls(Stream<ContractModel> models, BiPredicate<ContractModel, FitCall> chosen)
            throws IOException {
        Set<Set<String>> manual = manual();
        checkEach(models.filter(model -> !isListed(manual, model.features())), given -> {
            ContractModel counted = given.with(Feature.Option.COUNTS);
            ContractModel model = isListed(manual, counted.features()) ? given : counted;
            FitCall.Fitted fitted = model.fit(model.table());

            FitCall.Fitted twin =
                    model.has(Feature.Option.COUNTS) ? model.fit(ContractData.repeated(model.table())) : fitted;
            for (FitCall call : Arrays.stream(FitCall.values())
                    .filter(one -> chosen.test(given, one))
                    // A term that has an interaction cannot be tested alone.
                    .filter(one ->
                            one != FitCall.TEST || fitted.fit().interactions().isEmpty())
                    .toList()) {
                List<Feature> features = model.featuresWith(call);
                Optional<double[]> result = attempt(features, () -> call.apply.apply(fitted));
                assertThat(result.isPresent() && isListed(manual, features))
                        .as("%s is answered, but listed", call)
                        .isFalse();
                result.ifPresent(numbers ->
                        assertThat(numbers).as(call.name()).isNotEmpty().doesNotContain(Double.NaN));
                result.filter(unused -> twin != fitted)
                        .ifPresent(numbers ->
                                ContractLaws.assertSame(call.name(), numbers, call.apply.apply(twin), SAME_RESULT));
            }
        });
    }

    @Test
    void eachFeatureObeysTheLaws() throws IOException {
        checkLaws(IntStream.range(0, RESPONSES.size())
                .mapToObj(k -> new ContractModel(
                        RESPONSES.get(k), TERMS.get(k % TERMS.size()), List.of(OPTIONS.get(k % OPTIONS.size())))));
    }

    @Test
    @Tag("ci")
    void soDoesEveryFamilyWithEveryTermAndOption() throws IOException {
        // Integrals over several effects, and options that fit many folds, are dear. Outside least squares they meet
        // each
        // other feature, but not each pair and not each other.
        checkLaws(
                Stream.concat(all().filter(model -> dearParts(model) < (isInSquare(model) ? 2 : 1)), withTwoOptions()));
    }

    @Test
    @Tag("ci")
    void everyCallEndsInAnAnswerOrARefusalByName() throws IOException {
        // Each model gets a fifth of the calls, or with -Devery=1 all of them.
        int every = Integer.getInteger("every", 5);
        checkCalls(
                Stream.concat(all().filter(ContractTest::isInSquare), withTwoOptions()),
                (model, call) -> (model.response().ordinal()
                                        + 2 * model.terms().ordinal()
                                        + model.options().stream()
                                                .mapToInt(Enum::ordinal)
                                                .sum()
                                        + call.ordinal())
                                % every
                        == 0);
    }

    @Test
    @Tag("ci")
    void theManualsTableIsWhatIsRefused() throws IOException {
        List<Feature> models = Stream.of(RESPONSES, TERMS, OPTIONS)
                .<Feature>flatMap(List::stream)
                .toList();
        Set<Set<String>> found = ConcurrentHashMap.newKeySet();
        Parallel.forEach(models.size(), k -> {
            Feature feature = models.get(k);
            FitCall.Fitted fitted = plain(feature).fit(plain(feature).table());
            Stream<Feature> others = models.stream()
                    .skip(k + 1L)
                    .filter(other -> other instanceof Feature.Option || other.getClass() != feature.getClass())
                    .filter(other -> attempt(
                                    plain(feature, other).features(),
                                    () -> plain(feature, other)
                                            .fit(plain(feature, other).table()))
                            .isEmpty());
            Stream<Feature> calls = Arrays.stream(FitCall.values())
                    .filter(call -> attempt(plain(feature).featuresWith(call), () -> call.apply.apply(fitted))
                            .isEmpty())
                    .map(call -> call);
            Stream.concat(others, calls).forEach(other -> found.add(Set.of(feature.label(), other.label())));
        });
        Set<Set<String>> manual = manual();
        assertThat(Lists.filter(found, pair -> !manual.contains(pair)))
                .as(
                        "refused, but not listed, while these are listed but not refused: %s",
                        Lists.filter(manual, pair -> !found.contains(pair)))
                .isEmpty();
        assertThat(found).containsAll(manual);
    }

    private static int dearParts(ContractModel model) {
        boolean integrals = model.terms().text.contains("|") && model.terms() != Feature.Terms.RANDOM;
        boolean folds = model.isShrunk() || model.has(Feature.Option.INTERACTIONS);
        return model.response() == Feature.Response.GAUSSIAN ? 0 : (integrals ? 1 : 0) + (folds ? 1 : 0);
    }
}
