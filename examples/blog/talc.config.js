module.exports = {
  site: {
    title: 'Slow Kitchen',
    description: 'Notes on bread, tea, and other things that will not be hurried.',
    url: 'https://example.org/kitchen',
  },
  timeZone: 'Europe/Lisbon',
  slugs: 'unicode',
  images: true,
  socialCards: true,
};
