package org.shapefit.core.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.shapefit.core.internal.text.Spelling;

/** A place in a user's text, with the lexical rules that formulas and constraints share. Errors point at the place. */
public final class Cursor {
    private static final int LONGEST = 20_000;
    private static final int DEEPEST = 40;

    private static final Pattern NUMBER = Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final Pattern SUFFIX = Pattern.compile("\\.?\\d+");

    /** A level that is an interval, whose own brackets need not match: [(0,25]] or [[0,25)]. */
    private static final Pattern INTERVAL = Pattern.compile("\\[[(\\[][^()\\[\\],]++,[^()\\[\\],]++[)\\]]]");

    private static final int CONTEXT = 60;

    private final String what;
    private final String text;
    private int at;
    private int depth;

    /** Starts at the beginning of a text, which errors call by the first name. */
    public Cursor(String what, String text) {
        this.what = what;
        this.text = text;
        if (text.length() > LONGEST) {
            throw error(LONGEST, "the text is longer than the limit of " + LONGEST + " characters");
        }
    }

    /** Skips white space and returns the position of what follows. */
    public int position() {
        while (at < text.length()
                && (Character.isWhitespace(text.charAt(at)) || Character.isSpaceChar(text.charAt(at)))) {
            at++;
        }
        return at;
    }

    /** Goes back to a position. */
    public void moveTo(int position) {
        at = position;
    }

    /** Says whether only white space is left. */
    public boolean atEnd() {
        return position() == text.length();
    }

    /** Says whether a token is next. */
    public boolean sees(String token) {
        return text.startsWith(token, position());
    }

    /** Takes a token if it is next. */
    public boolean takes(String token) {
        boolean seen = sees(token);
        at += seen ? token.length() : 0;
        return seen;
    }

    /** Takes a function's name and its opening bracket, if they are here. */
    public boolean takesCall(String function) {
        int start = position();
        if (word().equals(function) && takes("(")) {
            return true;
        }
        at = start;
        return false;
    }

    /** Says whether a bar comes before the present bracket closes, outside any other bracket or quote. */
    public boolean seesBar() {
        int start = position();
        int open = 0;
        while (!atEnd() && open >= 0 && !(open == 0 && sees("|"))) {
            char next = text.charAt(at);
            if ("`'\"".indexOf(next) >= 0) {
                quoted();
            } else {
                open += next == '(' ? 1 : next == ')' ? -1 : 0;
                at++;
            }
        }
        boolean bar = open == 0 && sees("|");
        at = start;
        return bar;
    }

    /** Returns the text from a position on. */
    public String from(int position) {
        return text.substring(position);
    }

    /** Takes a token, which must be next. */
    public void expect(String token) {
        if (!takes(token)) {
            throw expected("'" + token + "'");
        }
    }

    /** Runs a rule one level deeper. */
    public <T> T nested(Supplier<T> rule) {
        if (++depth > DEEPEST) {
            throw error(position(), "the nesting is deeper than the limit of " + DEEPEST);
        }
        T result = rule.get();
        depth--;
        return result;
    }

    /** Says whether a number without a sign is next. */
    public boolean seesNumber() {
        return NUMBER.matcher(text).region(position(), text.length()).lookingAt();
    }

    /** Takes a number without a sign. */
    public double number() {
        Matcher number = NUMBER.matcher(text).region(position(), text.length());
        if (!number.lookingAt()) {
            throw expected("a number");
        }
        double value = Double.parseDouble(number.group());
        if (Double.isInfinite(value)) {
            throw error(at, "the number is too large");
        }
        at = number.end();
        return value;
    }

    /** Takes a number that may have a minus sign. */
    public double signedNumber() {
        return takes("-") ? 0.0 - number() : number();
    }

    /** Says whether a character may stand at a position in a name without backquotes. */
    public static boolean isPlain(int character, int position) {
        return Character.isLetter(character)
                || character == '_'
                || (position > 0 && (character == '.' || Character.isDigit(character)));
    }

    /** Takes a name without backquotes, which is empty if none is here. */
    public String word() {
        int start = position();
        while (at < text.length() && isPlain(text.charAt(at), at - start)) {
            at++;
        }
        return text.substring(start, at);
    }

    /** Takes a name, in backquotes or not. */
    public String name(String wanted) {
        if (sees("`")) {
            return quoted();
        }
        String word = word();
        if (word.isEmpty()) {
            throw expected(wanted);
        }
        return word;
    }

    /** Takes text between a pair of whatever quote is next; a backslash protects the character after it. */
    public String quoted() {
        int start = position();
        char quote = text.charAt(at++);
        StringBuilder content = new StringBuilder();
        while (at < text.length() && text.charAt(at) != quote) {
            at += text.charAt(at) == '\\' && at + 1 < text.length() ? 1 : 0;
            content.append(text.charAt(at++));
        }
        if (at++ == text.length()) {
            throw error(start, "this quote is never closed");
        }
        return content.toString();
    }

    /** Says whether the next thing is a name and one equals sign. */
    public boolean seesOption() {
        int start = position();
        boolean option = !word().isEmpty() && sees("=") && !sees("==");
        at = start;
        return option;
    }

    /** Takes a comma and an option's name and equals sign, if they are here. */
    public boolean takesOption(String name) {
        int start = position();
        if (takes(",") && word().equals(name) && takes("=")) {
            return true;
        }
        at = start;
        return false;
    }

    /** Takes an option's value: a Double, Boolean or String, or a list of those. */
    public Object value() {
        if (sees("'") || sees("\"")) {
            return quoted();
        }
        if (sees("-") || seesNumber()) {
            return signedNumber();
        }
        if (takes("[")) {
            return list("]");
        }
        int start = position();
        String word = word().toLowerCase(Locale.ROOT);
        if (word.equals("c") && takes("(")) {
            return list(")");
        }
        if (!word.equals("true") && !word.equals("false")) {
            throw error(start, "expected a number, true, false, 'text in quotes' or a [list]");
        }
        return word.equals("true");
    }

    private List<Object> list(String closing) {
        List<Object> items = new ArrayList<>();
        if (!sees(closing)) {
            do {
                items.add(nested(this::value));
            } while (takes(","));
        }
        expect(closing);
        return List.copyOf(items);
    }

    /** Takes a list of numbers. */
    public List<Double> numbers() {
        int start = position();
        if (value() instanceof List<?> list && list.stream().allMatch(Double.class::isInstance)) {
            return list.stream().map(Double.class::cast).toList();
        }
        throw error(start, "expected a list of numbers, such as [1, 2.5]");
    }

    /** Takes the brackets, with all that is in them, and the numbered suffix that directly follow a name. */
    public String suffix() {
        int start = at;
        while (text.startsWith("(", at) || text.startsWith("[", at)) {
            Matcher interval = INTERVAL.matcher(text).region(at, text.length());
            if (interval.lookingAt()) {
                at = interval.end();
                continue;
            }
            int opened = at;
            char opening = text.charAt(at++);
            for (int open = 1; open > 0; at++) {
                if (at == text.length()) {
                    throw error(opened, "this bracket is never closed");
                }
                open += text.charAt(at) == opening ? 1 : text.charAt(at) == (opening == '(' ? ')' : ']') ? -1 : 0;
            }
        }
        Matcher number = SUFFIX.matcher(text).region(at, text.length());
        at = number.lookingAt() ? number.end() : at;
        return text.substring(start, at);
    }

    /** Runs a check on what was read from a position, and points its complaint there. */
    public <T> T checked(int position, Supplier<T> check) {
        try {
            return check.get();
        } catch (IllegalArgumentException fault) {
            throw error(position, String.valueOf(fault.getMessage()));
        }
    }

    /** Returns the error that something else should be here. */
    public IllegalArgumentException expected(String wanted) {
        return error(
                position(),
                "expected " + wanted
                        + (atEnd()
                                ? ", but the text ends"
                                : ", but found " + Spelling.quote(text.substring(at, at + 1))));
    }

    /** Returns an error that shows a position. */
    public IllegalArgumentException error(int position, String cause) {
        int from = Math.max(0, position - CONTEXT);
        String shown = Spelling.printable(text.substring(from, Math.min(text.length(), position + CONTEXT))
                .replaceAll("\\s", " "));
        return new IllegalArgumentException(what + ", at character " + (position + 1) + ": " + cause + "\n  " + shown
                + "\n  " + " ".repeat(position - from) + "^");
    }
}
