<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.shapefit</groupId>
    <artifactId>shapefit-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>shapefit-examples</artifactId>
  <name>ShapeFit examples</name>
  <description>Runnable programs and sample data.</description>

  <properties>
    <runnable.name>shapefit-examples</runnable.name>
    <runnable.main>org.shapefit.examples.Examples</runnable.main>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-models</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-io</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.shapefit</groupId>
      <artifactId>shapefit-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>data</directory>
        <targetPath>data</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
