package org.shapefit.glm.internal.data;

/** The derivative of an expression in its one column, by the chain rule, and from the right at a corner. */
public final class Derivative {
    private Derivative() {}

    /** Returns it in a frame of one row. */
    public static double of(Expression expression, Frame row) {
        if (expression instanceof Expression.Call call) {
            // Where pmax holds the argument at 0, a root is flat and not infinitely steep.
            double inner = of(call.argument(), row);
            return inner == 0 ? 0 : ofFunction(call.function(), call.argument().compute(row)[0]) * inner;
        }
        if (expression instanceof IfElse choice) {
            return of(choice.branch(choice.condition().compute(row)[0]), row);
        }
        if (expression instanceof Extreme extreme) {
            double value = extreme.compute(row)[0];
            return extreme.operands().stream()
                    .filter(operand -> operand.compute(row)[0] == value)
                    .mapToDouble(operand -> of(operand, row))
                    .reduce(extreme::apply)
                    .orElse(Double.NaN);
        }
        if (expression instanceof Polynomial polynomial) {
            return polynomial.at(polynomial.argument().compute(row)[0], true) * of(polynomial.argument(), row);
        }
        if (!(expression instanceof Expression.Operation operation)) {
            return expression instanceof Expression.Name ? 1 : 0;
        }
        double a = operation.left().compute(row)[0];
        double b = operation.right().compute(row)[0];
        double da = of(operation.left(), row);
        double db = of(operation.right(), row);
        return switch (operation.operator()) {
            case '+' -> da + db;
            case '-' -> da - db;
            case '*' -> da * b + a * db;
            case '/' -> (da - a / b * db) / b;
            default -> (da == 0 ? 0 : b * Math.pow(a, b - 1) * da) + (db == 0 ? 0 : Math.pow(a, b) * Math.log(a) * db);
        };
    }

    private static double ofFunction(String function, double x) {
        return switch (function) {
            case "", "I" -> 1;
            case "-" -> -1;
            case "!" -> 0;
            case "log" -> 1 / x;
            case "log2" -> 1 / (x * Math.log(2));
            case "log10" -> 1 / (x * Math.log(10));
            case "log1p" -> 1 / (1 + x);
            case "exp" -> Math.exp(x);
            case "sqrt" -> 0.5 / Math.sqrt(x);
            case "abs" -> x < 0 ? -1 : 1;
            case "sin" -> Math.cos(x);
            case "cos" -> -Math.sin(x);
            default -> throw new IllegalStateException(function + " has no derivative");
        };
    }
}
