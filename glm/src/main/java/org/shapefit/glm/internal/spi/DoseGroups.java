package org.shapefit.glm.internal.spi;

import java.util.List;

/**
 * A term that gives each group a coefficient of its own, in the order of its labels.
 *
 * @param control the position of the group that the others are compared with: the first, or a tree's root
 * @param direction 1 if the term claims that no group is below the control, −1 if none is above, and otherwise 0
 * @param ordered whether it claims that direction from each group to the next
 */
public record DoseGroups(List<String> labels, int control, int direction, boolean ordered) {}
