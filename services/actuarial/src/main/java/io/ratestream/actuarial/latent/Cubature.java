package io.ratestream.actuarial.latent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Points and weights for an expectation under the standard Gaussian. Up to two dimensions it is a Gauss-Hermite grid.
 * Beyond that it is a central composite design, as in INLA: the centre, the axes and a fraction of the corners, on the
 * sphere that makes the second moments and the fourth radial moment exact.
 */
final class Cubature {
    private static final int GRID_POINTS = 5;

    /** Which bits of a run's number give each coordinate's sign. No three cancel, so all third moments vanish. */
    private static final int[] CORNER_BITS = {1, 2, 4, 7, 8, 11, 13, 14};

    record Point(List<Double> coordinates, double weight) {
        double squaredRadius() {
            return coordinates.stream().mapToDouble(z -> z * z).sum();
        }
    }

    private Cubature() {}

    /** A rule for up to eight dimensions, whose weights sum to one. */
    static List<Point> rule(int dimensions) {
        return dimensions <= 2 ? grid(dimensions) : composite(dimensions);
    }

    private static List<Point> grid(int dimensions) {
        if (dimensions == 0) {
            return List.of(new Point(List.of(), 1));
        }
        GaussIntegrator hermite = new GaussIntegratorFactory().hermite(GRID_POINTS);
        List<Point> points = new ArrayList<>();
        for (Point fewer : grid(dimensions - 1)) {
            for (int i = 0; i < GRID_POINTS; i++) {
                List<Double> coordinates = new ArrayList<>(fewer.coordinates());
                coordinates.add(Math.sqrt(2) * hermite.getPoint(i));
                points.add(new Point(coordinates, fewer.weight() * hermite.getWeight(i) / Math.sqrt(Math.PI)));
            }
        }
        return points;
    }

    private static List<Point> composite(int dimensions) {
        int corners = dimensions <= 4 ? 8 : 16;
        double radius = Math.sqrt(dimensions + 2.0);
        // These shares give each coordinate a Gaussian's fourth moment too.
        double axisWeight = 1 / Math.pow(dimensions + 2.0, 2);
        double cornerWeight = dimensions * dimensions * axisWeight / corners;
        List<Point> points = new ArrayList<>();
        points.add(new Point(Collections.nCopies(dimensions, 0.0), 2 / (dimensions + 2.0)));
        for (int axis = 0; axis < 2 * dimensions; axis++) {
            List<Double> coordinates = new ArrayList<>(Collections.nCopies(dimensions, 0.0));
            coordinates.set(axis / 2, axis % 2 == 0 ? radius : -radius);
            points.add(new Point(coordinates, axisWeight));
        }
        for (int corner = 0; corner < corners; corner++) {
            points.add(new Point(corner(corner, dimensions, radius / Math.sqrt(dimensions)), cornerWeight));
        }
        return points;
    }

    private static List<Double> corner(int run, int dimensions, double size) {
        return IntStream.range(0, dimensions)
                .mapToObj(i -> Integer.bitCount(run & CORNER_BITS[i]) % 2 == 0 ? size : -size)
                .toList();
    }
}
