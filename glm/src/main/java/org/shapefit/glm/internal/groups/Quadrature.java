package org.shapefit.glm.internal.groups;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.shapefit.core.internal.linalg.Cholesky;
import org.shapefit.core.internal.linalg.Lists;
import org.shapefit.core.internal.linalg.Matrices;
import org.shapefit.core.internal.linalg.SparseRow;
import org.shapefit.core.internal.linalg.Vectors;
import org.shapefit.core.internal.parallel.Parallel;
import org.shapefit.glm.internal.basis.RowEntries;
import org.shapefit.glm.internal.basis.SparseDesign;
import org.shapefit.glm.internal.response.Border;

/**
 * Adaptive Gauss–Hermite quadrature, for one grouping (Liu and Pierce, 1994). Each group's nodes are centred and scaled
 * at its mode. The score is the mean over them of the score given the effects, and the information is the mean of that
 * information less the variance of that score (Louis, 1982).
 */
final class Quadrature {
    /** The stripes are added in this many fixed parts, so that the thread count changes no digit. */
    private static final int PARTS = 8;

    private final Setting setting;
    private final Nodes nodes;
    private final int outer;
    private final int size;

    /** For each of the prior's parameters, the effects of its row and its column. */
    private final int[] from;

    private final int[] to;
    private final double[] modes;

    /** A row's own variables: the outer parameters, η, and two of the law's own coefficients if it has any. */
    private final int variables;

    private double loss;
    private final double[] score;

    /** Only its upper triangle is summed. */
    private final double[][] information;

    private Quadrature(GroupRows rows, Setting setting, Nodes nodes, boolean whole, double[] modes) {

        this.setting = setting;
        this.nodes = nodes;
        this.modes = modes;
        outer = setting.outer().length;
        size = rows.width();
        List<GroupPrior.Entry> entries = setting.prior().entries();
        from = entries.stream()
                .mapToInt(entry -> rows.slot(entry.term()) + entry.row())
                .toArray();
        to = entries.stream()
                .mapToInt(entry -> rows.slot(entry.term()) + entry.column())
                .toArray();
        variables = outer + 1 + Math.min(2, setting.density().law().ownNames().size());
        score = new double[outer + setting.beta().length];
        information = new double[whole ? score.length : outer][score.length];
    }

    /**
     * Integrates with some nodes for each effect, given the effects to start from and whether all the information is
     * wanted.
     */
    static Integral of(GroupRows rows, Setting setting, int count, boolean whole, double[] start) {
        double[] modes = start.clone();
        Nodes nodes = Nodes.of(count, rows.width());
        List<Quadrature> parts =
                Parallel.mapRanges(rows.stripes.size(), Math.max(1, rows.stripes.size() / PARTS), (first, end) -> {
                    Quadrature part = new Quadrature(rows, setting, nodes, whole, modes);
                    rows.stripes.subList(first, end).forEach(part::add);
                    return part;
                });
        Quadrature all = parts.get(0);
        for (Quadrature part : parts.subList(1, parts.size())) {
            all.loss += part.loss;
            Vectors.addScaled(all.score, 1, part.score);
            IntStream.range(0, all.information.length)
                    .forEach(j -> Vectors.addScaled(all.information[j], 1, part.information[j]));
        }
        double[] constant = setting.density().constant();
        if (setting.density().hasPsi()) {
            all.score[all.outer - 1] -= constant[1];
            all.information[all.outer - 1][all.outer - 1] += constant[2];
        }
        for (int j = 0; j < all.information.length; j++) {
            for (int k = 0; k < j; k++) {
                all.information[j][k] = all.information[k][j];
            }
        }
        return Double.isFinite(all.loss + constant[0] + Vectors.largest(all.score))
                ? new Integral(all.loss + constant[0], all.score, all.information, modes)
                : Integral.IMPOSSIBLE;
    }

    private void add(GroupRows.Stripe stripe) {
        Parallel.checkInterrupt();
        SparseDesign design = stripe.design();
        int[] columns = stripe.effects.columns();
        List<GroupCovariance> terms = setting.prior().terms();
        GroupModes found = new GroupModes(
                stripe,
                setting.density(),
                stripe.eta(design, setting.beta()),
                stripe.times(Lists.map(terms, GroupCovariance::factor)),
                Matrices.of(
                        stripe.starts.length - 1,
                        g -> Vectors.of(size, a -> modes[columns[stripe.starts[g] * size + a]])));
        if (!found.isFound()) {
            loss = Double.POSITIVE_INFINITY;
            return;
        }
        Sums sums = new Sums(stripe, design.byRow(), found, stripe.times(Lists.map(terms, GroupCovariance::whitening)));
        IntStream.range(0, nodes.points().length).forEach(sums::addNode);
        for (int g = 0; g < found.modes.length; g++) {
            sums.finish(g);
            for (int a = 0; a < size; a++) {
                modes[columns[stripe.starts[g] * size + a]] = found.modes[g][a];
            }
        }
    }

    /** One stripe's sums over the nodes. */
    private final class Sums {
        private final GroupRows.Stripe stripe;
        private final RowEntries design;
        private final GroupModes found;
        private final double[] whitened;
        private final double[][][] spreads;

        /** Each group's share of its integral at each node, in proportion to that at its mode. */
        private final double[][] shares;

        /**
         * For each group, the rising numbers of the parameters that it involves, and its score for them at each node.
         */
        private final int[][] involved;

        private final double[][] scores;

        /** For each row, where its entries and then its own coefficients stand among its group's parameters. */
        private final int[] places;

        /** Each row's information in its own variables, summed over the nodes. */
        private final double[] rowInformation;

        private final int width;
        private final int ownCount = variables - outer - 1;
        private final int[] firstOwn;

        /**
         * For the outer parameters and then one row's entries: the parameter, its multiplier, and the row's variable.
         */
        private final int[] parameters;

        private final double[] entries;
        private final int[] variableOf;

        Sums(GroupRows.Stripe stripe, RowEntries design, GroupModes found, double[] whitened) {
            this.stripe = stripe;
            this.design = design;
            this.found = found;
            this.whitened = whitened;
            int groups = found.modes.length;
            spreads = Arrays.stream(found.factors).map(Cholesky::inverseColumns).toArray(double[][][]::new);
            shares = new double[groups][nodes.points().length];
            width = design.width();
            parameters = IntStream.range(0, outer + width).toArray();
            entries = Vectors.filled(outer + width, 1);
            variableOf = Arrays.stream(parameters)
                    .map(k -> k < outer ? k : Math.max(outer, k - (width - ownCount) + 1))
                    .toArray();
            places = new int[design.columns().length];
            rowInformation = new double[stripe.size() * variables * variables];
            involved = new int[groups][];
            scores = new double[groups][];
            Border border = ownCount == 0
                    ? null
                    : setting.density()
                            .at(stripe.observed, found.eta(found.modes))
                            .border();
            firstOwn = border == null ? new int[stripe.size()] : border.first();
            int[] place = new int[score.length];
            for (int g = 0; g < groups; g++) {
                BitSet reached = new BitSet();
                reached.set(0, outer);
                for (int at = stripe.starts[g] * width; at < stripe.starts[g + 1] * width; at++) {
                    reached.set(parameter(at));
                }
                involved[g] = new int[reached.cardinality()];
                for (int k = 0, j = reached.nextSetBit(0); j >= 0; k++, j = reached.nextSetBit(j + 1)) {
                    involved[g][k] = j;
                    place[j] = k;
                }
                for (int at = stripe.starts[g] * width; at < stripe.starts[g + 1] * width; at++) {
                    places[at] = place[parameter(at)];
                }
                scores[g] = new double[nodes.points().length * involved[g].length];
            }
        }

        /** The design's last entries stand for the law's own coefficients, whose columns depend on the response. */
        private int parameter(int entry) {
            return outer
                    + design.columns()[entry]
                    + (ownCount > 0 && entry % width >= width - ownCount ? firstOwn[entry / width] : 0);
        }

        void addNode(int node) {
            double[] point = nodes.points()[node];
            double[][] effects = Matrices.copy(found.modes);
            for (int g = 0; g < effects.length; g++) {
                for (int a = 0; a < size; a++) {
                    for (int b = 0; b <= a; b++) {
                        effects[g][b] += point[a] * spreads[g][a][b];
                    }
                }
            }
            double[] eta = found.eta(effects);
            Density.Rows given = setting.density().at(stripe.observed, eta);
            Density.Slopes inPsi = outer > from.length ? setting.density().inPsi(stripe.observed, eta, given) : null;
            double[] slopes = new double[variables];
            for (int g = 0; g < effects.length; g++) {
                double share = Math.exp(nodes.logWeights()[node] + found.losses[g] - found.loss(given, g, effects[g]));
                shares[g][node] = share;
                for (int i = stripe.starts[g]; share > 0 && i < stripe.starts[g + 1]; i++) {
                    for (int m = 0; m < from.length; m++) {
                        slopes[m] = whitened[i * size + from[m]] * effects[g][to[m]];
                    }
                    addRow(i, given, inPsi, slopes, share, scores[g], node * involved[g].length);
                }
            }
        }

        /**
         * Adds one row at one node, given the slopes of its η in the prior's parameters, and where its group's scores
         * go.
         */
        private void addRow(
                int i,
                Density.Rows given,
                Density.@Nullable Slopes inPsi,
                double[] slopes,
                double share,
                double[] sum,
                int first) {
            double rowScore = given.scores()[i];
            Border border = given.border();
            int corner = i * variables * variables;
            slopes[outer] = 1;
            for (int m = 0; m < from.length; m++) {
                sum[first + m] += rowScore * slopes[m];
            }
            int end = (i + 1) * width - ownCount;
            for (int at = i * width; at < end; at++) {
                sum[first + places[at]] += rowScore * design.values()[at];
            }
            for (int k = 0; border != null && k < ownCount; k++) {
                slopes[outer + 1 + k] = border.shares()[2 * i + k];
                sum[first + places[end + k]] +=
                        rowScore * border.shares()[2 * i + k] + border.scores()[i] * border.contrast()[k];
                for (int l = k; l < ownCount; l++) {
                    rowInformation[corner + (outer + 1 + k) * variables + outer + 1 + l] +=
                            share * border.weights()[i] * border.contrast()[k] * border.contrast()[l];
                }
            }
            for (int a = 0; a < variables; a++) {
                double weighted = share * given.weights()[i] * slopes[a];
                for (int b = a; b < variables; b++) {
                    rowInformation[corner + a * variables + b] += weighted * slopes[b];
                }
            }
            if (inPsi != null) {
                int psi = outer - 1;
                sum[first + psi] -= inPsi.losses()[i];
                rowInformation[corner + psi * variables + psi] += share * inPsi.bends()[i];
                rowInformation[corner + psi * variables + outer] -= share * inPsi.scores()[i];
                for (int m = 0; m < psi; m++) {
                    rowInformation[corner + m * variables + psi] -= share * inPsi.scores()[i] * slopes[m];
                }
            }
        }

        void finish(int group) {
            double total = Vectors.sum(shares[group]);
            loss += found.losses[group] + found.factors[group].logDeterminant() / 2 - Math.log(total);
            int[] own = involved[group];
            double[] at = scores[group];
            double[] mean = new double[own.length];
            for (int node = 0; node < shares[group].length; node++) {
                for (int k = 0; k < own.length; k++) {
                    mean[k] += shares[group][node] / total * at[node * own.length + k];
                }
            }
            // The scores' departures, times the roots of the nodes' shares, have the variance as their inner products.
            int count = shares[group].length;
            double[] roots = Vectors.map(shares[group], share -> Math.sqrt(share / total));
            double[] excess = new double[at.length];
            for (int node = 0; node < count; node++) {
                for (int k = 0; k < own.length; k++) {
                    excess[k * count + node] = roots[node] * (at[node * own.length + k] - mean[k]);
                }
            }
            for (int k = 0; k < own.length && own[k] < information.length; k++) {
                double[] row = information[own[k]];
                for (int l = k; l < own.length; l++) {
                    double sum = 0;
                    for (int node = 0; node < count; node++) {
                        sum += excess[k * count + node] * excess[l * count + node];
                    }
                    row[own[l]] -= sum;
                }
            }
            new SparseRow(own, mean).addTo(score, 1);
            for (int i = stripe.starts[group]; i < stripe.starts[group + 1]; i++) {
                spread(i, 1 / total);
            }
        }

        /** Adds a row's information to that of the parameters, with its η opened out into its entries. */
        private void spread(int i, double multiple) {
            int corner = i * variables * variables;
            int count = outer + width;
            for (int k = 0; k < width; k++) {
                parameters[outer + k] = parameter(i * width + k);
                entries[outer + k] = k < width - ownCount ? design.values()[i * width + k] : 1;
            }
            for (int a = 0; a < count && parameters[a] < information.length; a++) {
                double[] row = information[parameters[a]];
                double weighted = multiple * entries[a];
                int from = corner + variableOf[a] * variables;
                for (int b = a; b < count; b++) {
                    row[parameters[b]] += weighted * entries[b] * rowInformation[from + variableOf[b]];
                }
            }
        }
    }
}
