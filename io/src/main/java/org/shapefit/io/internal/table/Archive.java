package org.shapefit.io.internal.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/** The XML parts of a workbook's archive. */
record Archive(Source source) {
    static final String DAMAGED = "this archive is not an .xlsx workbook, or it is damaged or cut short";

    /** Reads one part. */
    interface Reading {
        void read(XMLStreamReader xml, long bytes) throws XMLStreamException;
    }

    /** Reads one part's bytes, given their number. */
    interface Unpacked {
        void read(InputStream stream, long bytes) throws IOException, XMLStreamException;
    }

    /** Takes one element, with the reader at its start. */
    interface Element {
        void read(XMLStreamReader xml) throws XMLStreamException;
    }

    /** Reads a part, and says whether there is one. */
    boolean read(String name, Reading reading) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        // With no DTD the only entities are such as &amp;, and a large sheet has more of them than the JDK's limits
        // allow.
        Stream.of("maxGeneralEntitySizeLimit", "totalEntitySizeLimit")
                .forEach(limit -> factory.setProperty("http://www.oracle.com/xml/jaxp/properties/" + limit, "0"));
        return unpack(name, (stream, bytes) -> reading.read(factory.createXMLStreamReader(stream), bytes));
    }

    /** Does the same with its bytes. */
    boolean unpack(String name, Unpacked reading) throws IOException {
        try (SeekableByteChannel channel = source.channel();
                ZipFile zip = open(channel)) {
            ZipArchiveEntry entry = Collections.list(zip.getEntries()).stream()
                    .filter(one -> one.getName().replace('\\', '/').equalsIgnoreCase(name))
                    .findFirst()
                    .orElse(null);
            if (entry == null) {
                return false;
            }
            source.checkUnpacked(entry.getSize());
            reading.read(source.unpacking(zip.getInputStream(entry), DAMAGED), entry.getSize());
            return true;
        } catch (XMLStreamException | NumberFormatException | IndexOutOfBoundsException fault) {
            throw damaged(fault);
        }
    }

    /** Shows each element of a part, in order. */
    boolean each(String name, Element element) throws IOException {
        return read(name, (xml, bytes) -> {
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT) {
                    element.read(xml);
                }
            }
        });
    }

    /** Moves to the next element within one, and says whether there is any. */
    static boolean within(XMLStreamReader xml, String parent) throws XMLStreamException {
        for (int event = xml.next();
                event != XMLStreamConstants.END_ELEMENT || !xml.getLocalName().equals(parent);
                event = xml.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        return false;
    }

    /** Returns an attribute in any namespace, which is how Strict Open XML differs; empty if it is absent. */
    static String attribute(XMLStreamReader xml, String name) {
        return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
    }

    static boolean isSet(XMLStreamReader xml, String name) {
        return attribute(xml, name).equals("1") || attribute(xml, name).equals("true");
    }

    private ZipFile open(SeekableByteChannel channel) {
        try {
            return ZipFile.builder().setSeekableByteChannel(channel).get();
        } catch (IOException fault) {
            throw damaged(fault);
        }
    }

    private IllegalArgumentException damaged(Exception cause) {
        return new IllegalArgumentException(source.name() + ": " + DAMAGED, cause);
    }
}
