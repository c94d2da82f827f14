package org.shapefit.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.shapefit.glm.Glm;
import org.shapefit.glm.Table;

class DatesTest {
    private static TableFile dates(String first, String second) throws IOException {
        return TableFileTest.file("t,y\n" + first + ",1\n" + second + ",2\n");
    }

    /** R 4.2.2: as.numeric(as.Date("2025-04-03")) is 20181. */
    @ParameterizedTest
    @CsvSource({
        "2025-04-03,2025-04-13,20181,20191",
        "2025-04-03T06:00,2025-04-03 18:00:00.0,20181.25,20181.75",
        "2025-04-03T12:00Z,2025-04-03T12:00+06:00,20181.5,20181.25",
        "03/04/2025,13/04/2025,20181,20191",
        "4/3/2025 12:00 AM,4/13/2025 6:00 PM,20181,20191.75",
        "03.04.2025,04.04.2025,20181,20182",
        "3-Apr-2025,13 April 2025,20181,20191",
        "03APR2025,13apr25,20181,20191",
        "Thu Apr 3rd 2025,Apr 13 2025 6:00 PM,20181,20191.75",
        "2025-04,2025/05,20179,20209",
        "April 2025,05/2025,20179,20209",
        "4/3/25,4/13/25,20181,20191",
        "31.12.99,01.01.00,10956,10957",
        "+10000-01-01,-0001-12-31T12:00,2932897,-719528.5",
        "36:00:00,-6:00:00,1.5,-0.25",
        "06:00,NA,0.25,NaN"
    })
    void datesBecomeDays(String first, String second, double one, double two) throws IOException {
        assertThat(dates(first, second).read().numbers("t")).containsExactly(one, two);
    }

    @ParameterizedTest
    @CsvSource({
        "03/04/2025,05/04/2025,--date-order",
        "13/04/2025,04/13/2025,line 2",
        "2025-04-03,2025-02-30,line 3",
        "2025-04-03,7,line 3",
        "25-04-03,25-04-13,place is not clear",
        "13/04/45,13/04/55,century",
        "3/4/25,5/4/25,--date-order",
        "2025-04-03T12:00,2025-04-03T12:00Z,line 3"
    })
    void doubtfulDatesAreRefused(String first, String second, String cause) {
        assertThatThrownBy(() -> dates(first, second).read().numbers("t")).hasMessageContaining(cause);
    }

    @Test
    void theOptionSettlesTheOrder() throws IOException {
        assertThat(dates("03/04/2025", "04/03/2025").withDayFirst(true).read().numbers("t"))
                .containsExactly(20181, 20151);
        assertThat(dates("03/04/2025", "04/03/2025").withDayFirst(false).read().numbers("t"))
                .containsExactly(20151, 20181);
    }

    @Test
    void serialNumbersUnderTheNameOfADateAreNamed() throws IOException {
        Table table = TableFileTest.file(
                        "visit_date,pay,y\n45660,45660,1\n45667,45000,2\n45670,46000,4\n45690,41000,3\n")
                .read();
        assertThat(Glm.of("y ~ visit_date + pay").fit(table).warnings())
                .singleElement()
                .asString()
                .contains("'visit_date'", "serial");
    }
}
