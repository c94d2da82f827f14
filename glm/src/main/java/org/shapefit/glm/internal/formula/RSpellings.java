package org.shapefit.glm.internal.formula;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns the terms of mgcv, scam and cgam into advice on ours. */
final class RSpellings {
    private static final Pattern BASIS = Pattern.compile("bs\\s*=\\s*[\"']?(\\w+)");
    private static final Pattern CGAM = Pattern.compile("(s\\.)?(incr|decr|conv|conc)(?:\\.(incr|decr|conv|conc))?");
    private static final Pattern VARIABLES = Pattern.compile("\\s*([\\w.]+)\\s*(?:,\\s*([\\w.]+)\\s*)?[,)]");
    private static final Map<String, String> SHAPES =
            Map.of("incr", "increasing", "decr", "decreasing", "conv", "convex", "conc", "concave");

    /** Each class of smooth, with %1$s and %2$s for its variables. */
    private static final Map<String, String> CLASSES = Map.ofEntries(
            Map.entry("mpi", "increasing(%1$s)"),
            Map.entry("mpd", "decreasing(%1$s)"),
            Map.entry("cx", "convex(%1$s)"),
            Map.entry("cv", "concave(%1$s)"),
            Map.entry("micx", "increasing_convex(%1$s)"),
            Map.entry("micv", "increasing_concave(%1$s)"),
            Map.entry("mdcx", "decreasing_convex(%1$s)"),
            Map.entry("mdcv", "decreasing_concave(%1$s)"),
            Map.entry("po", "smooth(%1$s) with the constraint term(%1$s) >= 0"),
            Map.entry("ipo", "increasing(%1$s) with the constraint term(%1$s) >= 0"),
            Map.entry("dpo", "decreasing(%1$s) with the constraint term(%1$s) >= 0"),
            Map.entry("cpop", "cyclic(%1$s, period=[a, b]) with the constraint term(%1$s) >= 0"),
            Map.entry("miso", "increasing(%1$s) with the constraint term(%1$s, a) = 0"),
            Map.entry("mifo", "increasing(%1$s) with the constraint term(%1$s, b) = 0"),
            Map.entry("lmpi", "increasing(%1$s, on=[a, b])"),
            Map.entry("lipl", "increasing(%1$s) with the constraint slope(%1$s, on=[a, b]) = 0"),
            Map.entry("cc", "cyclic(%1$s, period=[a, b])"),
            Map.entry("cp", "cyclic(%1$s, period=[a, b])"),
            Map.entry("re", "(1 | %1$s)"),
            surface("tedmi", "increasing", "increasing"),
            surface("tedmd", "decreasing", "decreasing"),
            surface("tesmi1", "increasing", "none"),
            surface("tesmi2", "none", "increasing"),
            surface("tesmd1", "decreasing", "none"),
            surface("tesmd2", "none", "decreasing"),
            surface("temicx", "increasing", "convex"),
            surface("temicv", "increasing", "concave"),
            surface("tedecx", "decreasing", "convex"),
            surface("tedecv", "decreasing", "concave"),
            surface("tescx", "none", "convex"),
            surface("tescv", "none", "concave"),
            surface("tecxcx", "convex", "convex"),
            surface("tecvcv", "concave", "concave"),
            surface("tecxcv", "convex", "concave"),
            surface("tismi", "increasing", "none"),
            surface("tismd", "decreasing", "none"));

    private RSpellings() {}

    private static Map.Entry<String, String> surface(String name, String first, String second) {
        return Map.entry(name, "surface(%1$s, %2$s, shapes=['" + first + "', '" + second + "'])");
    }

    /** Returns our spelling of a call that R knows, given the text from its first argument on. */
    static Optional<String> advice(String function, String rest) {
        String arguments = rest.substring(0, closing(rest));
        Matcher names = VARIABLES.matcher(arguments + ")");
        boolean named = names.lookingAt();
        boolean two = named && names.group(2) != null;
        return template(function, arguments, two)
                .map(template -> "write "
                        + String.format(Locale.ROOT, template, named ? names.group(1) : "x", two ? names.group(2) : "z")
                        + " here; the manual's table \"From R\" has the other spellings");
    }

    private static int closing(String rest) {
        int at = 0;
        for (int open = 1; at < rest.length() && (open > 1 || rest.charAt(at) != ')'); at++) {
            open += rest.charAt(at) == '(' ? 1 : rest.charAt(at) == ')' ? -1 : 0;
        }
        return at;
    }

    private static Optional<String> template(String function, String arguments, boolean two) {
        Matcher cgam = CGAM.matcher(function);
        if (cgam.matches()) {
            String first = SHAPES.get(cgam.group(2));
            String second = cgam.group(3) == null ? null : SHAPES.get(cgam.group(3));
            return Optional.of(
                    two && first != null && second != null
                            ? surface("", first, second).getValue()
                            : first
                                    + (second == null ? "" : "_" + second)
                                    + (cgam.group(1) == null ? "(%1$s, smooth=false)" : "(%1$s)"));
        }
        Matcher basis = BASIS.matcher(arguments);
        boolean given = basis.find();
        String own = given ? CLASSES.get(basis.group(1).replaceAll("By$", "")) : null;
        if (own != null) {
            return Optional.of(basis.group(1).endsWith("By") ? own.replace(")", ", by=z)") : own);
        }
        return given || List.of("s", "te", "ti", "t2", "bs", "ns").contains(function)
                ? Optional.of(two ? "smooth(%1$s, %2$s)" : "smooth(%1$s)")
                : Optional.empty();
    }
}
