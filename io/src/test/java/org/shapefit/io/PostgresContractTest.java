package org.shapefit.io;

import java.util.List;
import org.junit.jupiter.api.Tag;

/** The scoring contract holds in PostgreSQL too. */
@Tag("ci")
class PostgresContractTest extends ScoringContractTest {
    @Override
    List<Database> databases() {
        return List.of(Database.POSTGRES);
    }
}
