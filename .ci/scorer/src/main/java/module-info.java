/** A user's service, which only scores. */
module org.example.scorer {
    requires org.shapefit.scoring;
}
