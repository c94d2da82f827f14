/** A user's study. */
module org.example.study {
    requires org.shapefit.charts;
}
