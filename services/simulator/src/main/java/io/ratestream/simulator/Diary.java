package io.ratestream.simulator;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;

/** What is still to happen, by epoch day. Nothing after the last day is kept, which bounds a simulation's memory. */
final class Diary {
    /** Something that happens on a day. It may send events, and book more for that day or a later one. */
    interface Entry {
        void happen(int day, EventSink sink);
    }

    private final Map<Integer, Queue<Entry>> days = new HashMap<>();
    private final int lastDay;

    Diary(int lastDay) {
        this.lastDay = lastDay;
    }

    void book(int day, Entry entry) {
        if (day <= lastDay) {
            days.computeIfAbsent(day, unused -> new ArrayDeque<>()).add(entry);
        }
    }

    /** Runs a day's entries in the order in which they were booked. */
    void run(int day, EventSink sink) {
        Queue<Entry> due = days.get(day);
        while (due != null && !due.isEmpty()) {
            due.remove().happen(day, sink);
        }
        days.remove(day);
    }
}
