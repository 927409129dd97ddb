//! Decides which scores stand out from the rest of the class.

use super::scores::Pair;

const BINS: usize = 20;
/// A score stands out if it is this many standard deviations above the median closest match.
const DEVIATIONS: f64 = 5.0;
/// The threshold is always at least this far above the median.
const LEAST_MARGIN: f64 = 0.1;
const LOWEST_THRESHOLD: f64 = 0.2;
const HIGHEST_THRESHOLD: f64 = 0.6;

/// The distribution of each student's closest match.
pub(super) struct Distribution {
    pub(super) median: f64,
    /// The lowest score that stands out.
    pub(super) threshold: f64,
    /// For each twentieth of the scale, how many are below the threshold, and how many are not.
    pub(super) bins: Vec<[usize; 2]>,
}

impl Distribution {
    /// The first `class` authors are this year's.
    pub(super) fn of(pairs: &[Pair], class: usize) -> Distribution {
        let mut closest = vec![0.0_f64; class];
        for pair in pairs {
            for author in pair.authors.into_iter().filter(|&it| it < class) {
                closest[author] = closest[author].max(pair.score);
            }
        }
        closest.sort_by(f64::total_cmp);
        let quartile =
            |n: usize| closest.get(class.saturating_sub(1) * n / 4).map_or(0.0, |it| *it);
        // The deviation is estimated from the lower half, which copies do not affect. In a normal
        // distribution, the lower quartile is 0.6745 deviations below the median.
        let deviation = (quartile(2) - quartile(1)) / 0.6745;
        let threshold = quartile(2) + (DEVIATIONS * deviation).max(LEAST_MARGIN);
        let threshold = threshold.clamp(LOWEST_THRESHOLD, HIGHEST_THRESHOLD);
        let [median, threshold] = [quartile(2), threshold].map(|it| (it * 100.0).round() / 100.0);

        let mut bins = vec![[0; 2]; BINS];
        for score in closest {
            let bin = ((score * BINS as f64) as usize).min(BINS - 1);
            bins[bin][usize::from(score >= threshold)] += 1;
        }
        Distribution { median, threshold, bins }
    }
}
