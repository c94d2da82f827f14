package org.shapefit.glm;

/** How Cox's model treats events at the same time. */
public enum Ties {
    /** As events in an unknown order. It is the nearer to exact, and R's default. */
    EFRON,
    /** As if each met the whole risk set. With many ties it draws the effects towards 0. */
    BRESLOW
}
