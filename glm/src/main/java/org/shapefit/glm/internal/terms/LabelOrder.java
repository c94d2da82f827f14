package org.shapefit.glm.internal.terms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.shapefit.core.internal.linalg.Lists;

/** Finds the order of text labels where it is certain: amounts or ranges in one unit, or a numbered scale. */
final class LabelOrder {
    private static final String NUMBER =
            "[-+]?\\p{Sc}?(?:\\d{1,3}(?:[,. ']\\d{3})+(?:[.,]\\d+)?|\\d+(?:[.,]\\d+)?|\\.\\d+)(?:e[-+]?\\d{1,3})?";
    private static final Pattern AMOUNT =
            Pattern.compile("(?<side><=?|≤|under |less than |>=?|≥|over |more than )? ?(?<low>" + NUMBER
                    + ")(?: ?(?<first>[^\\d\\s]*?) ?(?:-|–|to|_) ?<?(?<high>" + NUMBER
                    + "))?(?<plus>\\+)?(?<unit>.*?)(?<open>\\+| (?:or|and) (?:more|over|above|older))?");
    private static final Pattern NUMBERED = Pattern.compile(
            "(\\d{1,3})(?: ?[-.):=_] ?(?!(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\\b)\\p{L}|(?:st|nd|rd|th)\\b).*");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([,.])\\d{3}");

    /** An interval as R's cut writes it, such as (0,25] or [1e+03,Inf). */
    private static final String END = " ?(-?(?:Inf|\\d+(?:\\.\\d+)?(?:e[-+]?\\d{1,3})?))";

    private static final Pattern INTERVAL = Pattern.compile("[(\\[]" + END + "," + END + "[)\\]]");

    private LabelOrder() {}

    /** An amount or a range; one that is open has an infinite end. */
    private record Span(String label, double low, double high, String unit) {}

    /** Returns the labels in their order, if they have one. */
    static Optional<List<String>> of(List<String> labels) {
        if (labels.size() < 2) {
            return Optional.of(labels);
        }
        if (labels.stream().allMatch(INTERVAL.asMatchPredicate())) {
            return intervals(labels);
        }
        Optional<List<String>> thousands = amounts(labels, "");
        boolean pointIsThousands = labels.stream().anyMatch(label -> label.matches(".*\\d,\\d{1,2}(?!\\d).*"));
        // In 1,125 or 1.500 the mark may be either, so both readings must agree. Nobody writes one and a half as 1,500.
        boolean round = labels.stream().noneMatch(label -> label.matches(".*\\d,(?!\\d00)\\d{3}.*"));
        Optional<List<String>> decimals = amounts(labels, round && !pointIsThousands ? "." : ".,");
        // Labels such as 0.5 show that the point is decimal.
        boolean pointIsDecimal =
                labels.stream().anyMatch(label -> label.matches(".*(\\d\\.(?!\\d{3}(?!\\d))\\d|(?<!\\d)0\\.\\d).*"));
        return (pointIsDecimal ? amounts(labels, ".") : thousands.filter(order -> decimals.equals(Optional.of(order))))
                .or(() -> numbered(labels));
    }

    private static Optional<List<String>> intervals(List<String> labels) {
        return inOrder(Lists.map(labels, label -> {
            String[] ends = label.substring(1, label.length() - 1)
                    .replace("Inf", "Infinity")
                    .split(",", -1);
            return new Span(label, Double.parseDouble(ends[0]), Double.parseDouble(ends[1]), "");
        }));
    }

    private static Optional<List<String>> numbered(List<String> labels) {
        NavigableMap<Integer, String> byNumber = new TreeMap<>();
        for (String label : labels) {
            Matcher form = NUMBERED.matcher(label.toLowerCase(Locale.ROOT));
            if (!form.matches() || byNumber.put(Integer.valueOf(form.group(1)), label) != null) {
                return Optional.empty();
            }
        }
        // A numbered scale may lack a few of its steps, but 3-day and 12-hour are not one.
        return byNumber.lastKey() - byNumber.firstKey() < 2 * labels.size()
                        && labels.stream().noneMatch(label -> label.matches("(?i)\\d+-(hour|day|week|month|year).*"))
                ? Optional.of(List.copyOf(byNumber.values()))
                : Optional.empty();
    }

    /** Reads a lone mark before three digits as a decimal if it is one of those given. */
    private static Optional<List<String>> amounts(List<String> labels, String decimalMarks) {
        List<Span> spans = new ArrayList<>();
        for (String label : labels) {
            Matcher form = AMOUNT.matcher(
                    label.toLowerCase(Locale.ROOT).replace('\u2212', '-').replace('\u00A0', ' '));
            if (!form.matches()) {
                return Optional.empty();
            }
            spans.add(span(label, form, decimalMarks));
        }
        return inOrder(spans);
    }

    /** Returns the labels of some spans in their order, if they share a unit and do not overlap. */
    private static Optional<List<String>> inOrder(List<Span> given) {
        List<Span> spans = new ArrayList<>(given);
        spans.sort(Comparator.comparingDouble(Span::low).thenComparingDouble(Span::high));
        // Zero needs no unit, and classes often name theirs once.
        boolean oneUnit = spans.stream()
                        .filter(span -> !span.unit.isEmpty() || (span.low == span.high && span.low != 0))
                        .map(Span::unit)
                        .distinct()
                        .count()
                <= 1;
        boolean apart = spans.stream().allMatch(span -> span.low <= span.high)
                && IntStream.range(1, spans.size())
                        .allMatch(k ->
                                spans.get(k - 1).high <= spans.get(k).low && spans.get(k - 1).low < spans.get(k).high);
        return oneUnit && apart ? Optional.of(Lists.map(spans, Span::label)) : Optional.empty();
    }

    private static Span span(String label, Matcher form, String decimalMarks) {
        double low = value(form.group("low"), decimalMarks);
        double high = form.group("high") == null ? low : value(form.group("high"), decimalMarks);
        String side = Objects.requireNonNullElse(form.group("side"), "");
        boolean below = side.matches("[<≤ul].*");
        boolean above = !below && (!side.isEmpty() || form.group("plus") != null || form.group("open") != null);
        String unit = singular(form.group("unit"));
        String first = singular(Objects.requireNonNullElse(form.group("first"), ""));
        return new Span(
                label,
                below ? Double.NEGATIVE_INFINITY : low,
                above ? Double.POSITIVE_INFINITY : high,
                form.group("low").replaceAll("\\P{Sc}", "")
                        + (first.isEmpty() || first.equals(unit) ? "" : first + " to ")
                        + unit);
    }

    private static String singular(String unit) {
        return unit.strip().replaceFirst("^-", "").replaceFirst("(?<=\\p{L}{2})s$", "");
    }

    private static double value(String spelt, String decimalMarks) {
        String number = spelt.replaceAll("[\\p{Sc} ']", "");
        int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
        boolean decimal = last >= 0
                && number.indexOf(number.charAt(last)) == last
                && (!GROUPED.matcher(number).matches() || decimalMarks.indexOf(number.charAt(last)) >= 0);
        return Double.parseDouble(
                        decimal
                                ? number.substring(0, last).replaceAll("[.,]", "") + "." + number.substring(last + 1)
                                : number.replaceAll("[.,]", ""))
                + 0.0;
    }
}
